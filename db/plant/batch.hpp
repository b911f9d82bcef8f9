#pragma once

#include <string>

#include "db/store.hpp"

namespace lcdqc::db::plant {

/// A run of one chain's events, which the server takes whole or not at all.
struct Batch {
    std::string rows;  ///< In the binary format of PostgreSQL's COPY.
    std::int64_t last = 0;
};

/// The next events after the sequence `after`, up to a handy size. A hand-over ends a batch, and an opening never does
/// unless the chain ends there, so that no station sees a lot without its papers. `spare` lends its memory.
Batch batch_of(const Store& store, const std::string& chain, std::int64_t after, Batch spare = {});

}  // namespace lcdqc::db::plant
