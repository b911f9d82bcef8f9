#pragma once

#include "inspection/gauge/analysis.hpp"
#include "reports/content/study_content.hpp"

namespace lcdqc::reports {

/// A study, worked out once for all the sections that speak of it.
struct StudyView {
    const gauge::Study& study;
    Say say;
    gauge::Analysis analysis = gauge::analyse(study);

    /// "Spot diameter, mm".
    [[nodiscard]] std::string title(gauge::Quantity quantity) const;
};

/// "1.25 %".
std::string percent(double share, int places);

// study_measures.cpp. Each adds nothing where the study has nothing to say.
void add_capability(std::vector<Section>& sections, const StudyView& view);
void add_bias(std::vector<Section>& sections, const StudyView& view);
void add_detection(std::vector<Section>& sections, const StudyView& view);
void add_anova(std::vector<Section>& sections, const StudyView& view);
void add_references(std::vector<Section>& sections, const StudyView& view);

}  // namespace lcdqc::reports
