#pragma once

#include <memory>
#include <string>
#include <vector>

#include "reports/document.hpp"

namespace lcdqc::reports {

struct Colour {
    unsigned rgb = 0;
    double opacity = 1;
};

inline constexpr Colour ink{0x1B2430};
inline constexpr Colour accent{0x1F4E79};
inline constexpr Colour hairline{0xC9CFD6};
inline constexpr Colour wash{0xF0F3F6};
Colour colour_of(Tone tone);

/// In points, from the top left of the page.
struct Box {
    double x = 0;
    double y = 0;
    double width = 0;
    double height = 0;

    [[nodiscard]] double right() const { return x + width; }
    [[nodiscard]] double bottom() const { return y + height; }
};

enum class Align { left, centre, right };

struct Type {
    double size = 8.5;
    Colour colour = ink;
    bool bold = false;
    Align align = Align::left;
    bool monospace = false;
    bool one_line = false;  ///< Ends in an ellipsis rather than wrap.
    double turn_deg = 0;    ///< Anticlockwise, about the box's top left corner.
};

/// The pages of a PDF. This is the only class that speaks to Cairo and Pango.
class Canvas {
public:
    Canvas(double width, double height, const std::string& title);
    ~Canvas();
    Canvas(const Canvas&) = delete;
    Canvas& operator=(const Canvas&) = delete;

    /// Text wraps to the box's width and takes the height that it needs.
    void text(const std::string& text, const Box& box, const Type& type);
    [[nodiscard]] double text_height(const std::string& text, double width, const Type& type) const;

    void fill(const std::vector<Box>& boxes, Colour colour);
    void outline(const Box& box, Colour colour, double thickness);
    void line(const std::vector<Point>& points, Colour colour, double thickness, bool dashed = false);
    void dot(Point centre, double radius, Colour colour);

    /// A JPEG or PNG, as large as fits, at the box's top left. Returns the width that it took.
    double picture(const std::string& bytes, const Box& box);

    void end_page();
    [[nodiscard]] std::string finish();

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace lcdqc::reports
