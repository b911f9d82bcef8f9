#include "inspection/standard/standard.hpp"

#include <algorithm>

namespace lcdqc {

const Item* Standard::item_numbered(int number) const {
    const auto found = std::ranges::find(items, number, &Item::number);
    return found == items.end() ? nullptr : &*found;
}

const Item* Standard::item_for(Kind kind) const {
    const auto found =
        std::ranges::find_if(items, [&](const Item& item) { return std::ranges::count(item.kinds, kind) > 0; });
    return found == items.end() ? nullptr : &*found;
}

}  // namespace lcdqc
