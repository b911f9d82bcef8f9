#include "patterns/sequence.hpp"

#include <algorithm>
#include <array>

#include "patterns/address_pattern.hpp"

namespace lcdqc {

std::string_view name_of(Purpose purpose) {
    static constexpr std::array names{"bare",    "backlight",       "all-off",     "all-on",
                                      "checker", "checker-inverse", "window",      "greys",
                                      "address", "address-inverse", "lamp-address"};
    return names.at(static_cast<std::size_t>(purpose));
}

DotBlock crosstalk_window(const Glass& glass) {
    const int quarter = glass.is_character() ? glass.x.cells / 4 * glass.x.dots_per_cell : glass.columns() / 4;
    return {.top = 0, .left = quarter, .bottom = std::max(glass.rows() / 2, 1), .right = glass.columns() - quarter};
}

Bitmap inverse_of(const Bitmap& dots, const Glass& glass) {
    return Bitmap::draw(dots.rows(), dots.columns(),
                        [&](int row, int column) { return glass.levels - 1 - dots.at(row, column); });
}

Sequence make_sequence(const Glass& glass) {
    const int full = glass.levels - 1;
    const bool backlit = glass.backlight != Backlight::none;
    const auto draw = [&](auto level_at) { return Bitmap::draw(glass.rows(), glass.columns(), level_at); };
    const Bitmap blank(glass.rows(), glass.columns());
    const auto checker = draw([&](int row, int column) { return (row + column) % 2 * full; });
    const auto address = address_pattern(glass);
    const auto window = crosstalk_window(glass);

    Sequence steps{{.purpose = Purpose::bare, .lamp = true, .dots = blank}};
    if (glass.backlight == Backlight::own_pins) {
        steps.push_back({.purpose = Purpose::backlight, .backlight = true, .dots = blank});
    }
    const auto show = [&](Purpose purpose, const Bitmap& dots) {
        steps.push_back({.purpose = purpose, .power = true, .backlight = backlit, .lamp = !backlit, .dots = dots});
    };
    show(Purpose::all_off, blank);
    show(Purpose::all_on, inverse_of(blank, glass));
    show(Purpose::checker, checker);
    show(Purpose::checker_inverse, inverse_of(checker, glass));
    show(Purpose::window,
         draw([&](int row, int column) { return window.has_row(row) && window.has_column(column) ? full : 0; }));
    if (glass.levels > 2) {
        // Narrow bands put every level in every part of the glass, so uneven light cannot fake an order.
        constexpr int band_dots = 8;
        show(Purpose::greys, draw([&](int, int column) { return column / band_dots % glass.levels; }));
    }
    show(Purpose::address, address);
    show(Purpose::address_inverse, inverse_of(address, glass));
    if (backlit) {
        steps.push_back({.purpose = Purpose::lamp_address, .power = true, .lamp = true, .dots = address});
    }
    return steps;
}

}  // namespace lcdqc
