#pragma once

#include <string>
#include <vector>

#include "inspection/standard/standard.hpp"
#include "station/catalog/module.hpp"

namespace lcdqc::testing {

inline const std::string reflective_model = "GFE122032I-GPNE";
inline const std::string grey_model = "GFG128128DA-GPFE";
inline const std::string character_model = "GFC1602AB-YPAEEPB07";
inline const std::string uart_model = "GFR1602GE-BNFEJT5";
inline const std::vector<std::string> four_models{reflective_model, grey_model, character_model, uart_model};

/// From the built-in catalog.
const Module& module_named(const std::string& model);
const Standard& standard_of(const std::string& model);

}  // namespace lcdqc::testing
