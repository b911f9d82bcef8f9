#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "patterns/bitmap.hpp"
#include "patterns/glass.hpp"

namespace lcdqc {

/// What a step is for. A sequence has each at most once, in this order.
enum class Purpose {
    bare,             ///< Unpowered, under the lamp: marks on the glass, and its colour.
    backlight,        ///< Unpowered, lit from behind: marks, and the backlight itself.
    all_off,          ///< Dots stuck on.
    all_on,           ///< Dots stuck off, open rows and columns, contrast.
    checker,          ///< Shorts between neighbours; the edges that registration and focus use.
    checker_inverse,  ///< Its difference from `checker` holds nothing but dots.
    window,           ///< Crosstalk.
    greys,            ///< The order and spacing of grey levels.
    address,          ///< Stuck address bits. It has no symmetry, so it also tells which way up the glass is.
    address_inverse,  ///< Its difference from `address` finds the grid.
    lamp_address,     ///< Tells a dead backlight from a dead display.
};

/// The step's name in `sequence.json`, and the stem of its frame's file.
std::string_view name_of(Purpose purpose);

struct Step {
    Purpose purpose = Purpose::bare;
    bool power = false;
    bool backlight = false;
    bool lamp = false;
    Bitmap dots;

    [[nodiscard]] std::string name() const { return std::string(name_of(purpose)); }
    bool operator==(const Step&) const = default;
};

using Sequence = std::vector<Step>;

/// The steps that expose every fault of this glass. The same glass always gets the same steps.
Sequence make_sequence(const Glass& glass);

/// Every dot driven the other way.
Bitmap inverse_of(const Bitmap& dots, const Glass& glass);

/// A half-open range of dot rows and columns.
struct DotBlock {
    int top = 0;
    int left = 0;
    int bottom = 0;
    int right = 0;

    [[nodiscard]] bool has_row(int row) const { return row >= top && row < bottom; }
    [[nodiscard]] bool has_column(int column) const { return column >= left && column < right; }
};

/// The dots that the `window` step drives: half the height, and the middle half of the width.
DotBlock crosstalk_window(const Glass& glass);

}  // namespace lcdqc
