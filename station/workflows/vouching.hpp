#pragma once

#include "db/store.hpp"
#include "inspection/gauge/vouchers.hpp"

namespace lcdqc::workflows {

/// The checks, waivers and studies that the lot's tests name, whichever station made them.
gauge::Vouchers vouchers_of(const db::Store& store, const lots::Lot& lot);

}  // namespace lcdqc::workflows
