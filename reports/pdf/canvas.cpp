#include "reports/pdf/canvas.hpp"

#include <fmt/format.h>

#include <cstring>
#include <numbers>
#include <numeric>

#include "reports/pdf/graphics_library.hpp"

namespace lcdqc::reports {
namespace {

constexpr const char* text_faces = "Noto Sans CJK TC,DejaVu Sans,sans-serif";
constexpr const char* monospace_faces = "DejaVu Sans Mono,monospace";
constexpr std::size_t max_logo_mb = 2;
constexpr double max_logo_megapixels = 16;

template <typename Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

cairo_status_t append_bytes(void* bytes, const unsigned char* data, unsigned length) {
    static_cast<std::string*>(bytes)->append(reinterpret_cast<const char*>(data), length);
    return CAIRO_STATUS_SUCCESS;
}

cairo_status_t take_bytes(void* rest, unsigned char* data, unsigned length) {
    auto& bytes = *static_cast<std::string_view*>(rest);
    if (bytes.size() < length) {
        return CAIRO_STATUS_READ_ERROR;
    }
    std::memcpy(data, bytes.data(), length);
    bytes.remove_prefix(length);
    return CAIRO_STATUS_SUCCESS;
}

/// Width and height, from the frame header; zeros if there is none.
std::pair<int, int> jpeg_size(std::string_view bytes) {
    const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(bytes[at]); };
    const auto word = [&](std::size_t at) { return byte(at) << 8 | byte(at + 1); };
    for (std::size_t at = 2; bytes.starts_with("\xFF\xD8") && at + 9 < bytes.size() && byte(at) == 0xFF;
         at += 2 + word(at + 2)) {
        if (byte(at + 1) >= 0xC0 && byte(at + 1) <= 0xC2) {
            return {word(at + 7), word(at + 5)};
        }
    }
    return {0, 0};
}

/// The same, from the chunk that a PNG must begin with.
std::pair<double, double> png_size(std::string_view bytes) {
    const auto number = [&](std::size_t at) {
        const auto digits = bytes.substr(std::min(at, bytes.size()), 4);
        return std::accumulate(digits.begin(), digits.end(), 0.0,
                               [](double sum, unsigned char digit) { return 256 * sum + digit; });
    };
    return {number(16), number(20)};
}

Owned<cairo_surface_t> image_of(std::string_view bytes) {
    const auto& lib = graphics();
    if (bytes.starts_with("\x89PNG")) {
        return {lib.cairo_image_surface_create_from_png_stream(take_bytes, &bytes), lib.cairo_surface_destroy};
    }
    // A PDF holds a JPEG as it is, so the surface's own pixels are never used.
    const auto [width, height] = jpeg_size(bytes);
    Owned<cairo_surface_t> image(lib.cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height),
                                 lib.cairo_surface_destroy);
    auto* copy = new std::string(bytes);
    const auto discard = [](void* owned) { delete static_cast<std::string*>(owned); };
    if (lib.cairo_surface_set_mime_data(image.get(), CAIRO_MIME_TYPE_JPEG,
                                        reinterpret_cast<const unsigned char*>(copy->data()), copy->size(), discard,
                                        copy) != CAIRO_STATUS_SUCCESS) {
        discard(copy);
    }
    return image;
}

}  // namespace

void check_logo(const std::string& bytes) {
    const auto [width, height] =
        bytes.starts_with("\x89PNG") ? png_size(bytes) : std::pair<double, double>(jpeg_size(bytes));
    if (width * height > max_logo_megapixels * 1e6) {
        throw std::invalid_argument(fmt::format("the logo has over {} megapixels", max_logo_megapixels));
    }
    const bool is_cut_jpeg = bytes.starts_with("\xFF\xD8") && bytes.find("\xFF\xD9") == std::string::npos;
    if (bytes.size() > max_logo_mb * 1'000'000 || is_cut_jpeg || width * height == 0 ||
        graphics().cairo_image_surface_get_width(image_of(bytes).get()) == 0) {
        throw std::invalid_argument(
            fmt::format("the logo must be a whole PNG or JPEG file of up to {} MB", max_logo_mb));
    }
}

Colour colour_of(Tone tone) {
    constexpr std::array colours{ink, Colour{0x1B7A3D}, Colour{0xA85B00}, Colour{0xB3261E}, Colour{0x66707C}};
    return colours.at(static_cast<std::size_t>(tone));
}

struct Canvas::State {
    const GraphicsLibrary& lib = graphics();
    std::string bytes;
    Owned<cairo_surface_t> surface{nullptr, lib.cairo_surface_destroy};
    Owned<cairo_t> owned_pen{nullptr, lib.cairo_destroy};
    std::unique_ptr<PangoLayout, void (*)(void*)> layout{nullptr, lib.g_object_unref};

    [[nodiscard]] cairo_t* pen() const { return owned_pen.get(); }

    void use(Colour colour) const {
        const auto channel = [&](int shift) { return ((colour.rgb >> shift) & 0xFF) / 255.0; };
        lib.cairo_set_source_rgba(pen(), channel(16), channel(8), channel(0), colour.opacity);
    }

    void set_text(const std::string& text, double width, const Type& type) const {
        const auto name = fmt::format("{}, {} {:.2f}px", type.monospace ? monospace_faces : text_faces,
                                      type.bold ? "Bold" : "", type.size);
        const Owned<PangoFontDescription> font(lib.pango_font_description_from_string(name.c_str()),
                                               lib.pango_font_description_free);
        constexpr std::array alignments{PANGO_ALIGN_LEFT, PANGO_ALIGN_CENTER, PANGO_ALIGN_RIGHT};
        lib.pango_layout_set_font_description(layout.get(), font.get());
        lib.pango_layout_set_alignment(layout.get(), alignments.at(static_cast<std::size_t>(type.align)));
        lib.pango_layout_set_ellipsize(layout.get(), type.one_line ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE);
        lib.pango_layout_set_width(layout.get(), static_cast<int>(width * PANGO_SCALE));
        lib.pango_layout_set_text(layout.get(), text.c_str(), -1);
    }
};

Canvas::Canvas(double width, double height, const std::string& title) : state_(std::make_unique<State>()) {
    auto& [lib, bytes, surface, pen, layout] = *state_;
    surface.reset(lib.cairo_pdf_surface_create_for_stream(append_bytes, &bytes, width, height));
    lib.cairo_pdf_surface_set_metadata(surface.get(), CAIRO_PDF_METADATA_TITLE, title.c_str());
    lib.cairo_pdf_surface_set_metadata(surface.get(), CAIRO_PDF_METADATA_CREATOR, "lcdqc");
    pen.reset(lib.cairo_create(surface.get()));
    layout.reset(lib.pango_cairo_create_layout(pen.get()));

    // Paper has no pixels to fit letters to.
    const Owned<cairo_font_options_t> options(lib.cairo_font_options_create(), lib.cairo_font_options_destroy);
    lib.cairo_font_options_set_hint_metrics(options.get(), CAIRO_HINT_METRICS_OFF);
    lib.pango_cairo_context_set_font_options(lib.pango_layout_get_context(layout.get()), options.get());
    lib.pango_context_set_round_glyph_positions(lib.pango_layout_get_context(layout.get()), FALSE);

    // A serial must read, and be found by a search, just as it was typed.
    const Owned<PangoAttrList> attributes(lib.pango_attr_list_new(), lib.pango_attr_list_unref);
    lib.pango_attr_list_insert(attributes.get(), lib.pango_attr_font_features_new("liga 0, locl 0"));
    lib.pango_attr_list_insert(attributes.get(), lib.pango_attr_insert_hyphens_new(FALSE));
    lib.pango_layout_set_attributes(layout.get(), attributes.get());
    lib.pango_layout_set_wrap(layout.get(), PANGO_WRAP_WORD_CHAR);
    lib.pango_layout_set_auto_dir(layout.get(), FALSE);
}

Canvas::~Canvas() = default;

void Canvas::text(const std::string& text, const Box& box, const Type& type) {
    const auto& lib = state_->lib;
    state_->set_text(text, box.width, type);
    state_->use(type.colour);
    lib.cairo_save(state_->pen());
    lib.cairo_move_to(state_->pen(), box.x, box.y);
    lib.cairo_rotate(state_->pen(), -type.turn_deg * std::numbers::pi / 180);
    lib.pango_cairo_show_layout(state_->pen(), state_->layout.get());
    lib.cairo_restore(state_->pen());
    lib.cairo_new_path(state_->pen());
}

double Canvas::text_height(const std::string& text, double width, const Type& type) const {
    state_->set_text(text, width, type);
    int height = 0;
    state_->lib.pango_layout_get_size(state_->layout.get(), nullptr, &height);
    return static_cast<double>(height) / PANGO_SCALE;
}

void Canvas::fill(const std::vector<Box>& boxes, Colour colour) {
    state_->use(colour);
    for (const auto& [x, y, width, height] : boxes) {
        state_->lib.cairo_rectangle(state_->pen(), x, y, width, height);
    }
    state_->lib.cairo_fill(state_->pen());
}

void Canvas::outline(const Box& box, Colour colour, double thickness) {
    state_->lib.cairo_rectangle(state_->pen(), box.x, box.y, box.width, box.height);
    line({}, colour, thickness);
}

void Canvas::line(const std::vector<Point>& points, Colour colour, double thickness, bool dashed) {
    const auto& lib = state_->lib;
    constexpr double dash = 2.5;
    state_->use(colour);
    lib.cairo_set_line_width(state_->pen(), thickness);
    lib.cairo_set_dash(state_->pen(), &dash, dashed ? 1 : 0, 0);
    for (const auto& [x, y] : points) {
        lib.cairo_line_to(state_->pen(), x, y);
    }
    lib.cairo_stroke(state_->pen());
}

void Canvas::dot(Point centre, double radius, Colour colour) {
    state_->use(colour);
    state_->lib.cairo_arc(state_->pen(), centre.x, centre.y, radius, 0, 2 * std::numbers::pi);
    state_->lib.cairo_fill(state_->pen());
}

double Canvas::picture(const std::string& bytes, const Box& box) {
    const auto& lib = state_->lib;
    const auto image = image_of(bytes);
    const double width = lib.cairo_image_surface_get_width(image.get());
    const double height = lib.cairo_image_surface_get_height(image.get());
    if (width == 0 || height == 0) {
        return 0;
    }
    const double scale = std::min(box.width / width, box.height / height);
    lib.cairo_save(state_->pen());
    lib.cairo_translate(state_->pen(), box.x, box.y);
    lib.cairo_scale(state_->pen(), scale, scale);
    lib.cairo_set_source_surface(state_->pen(), image.get(), 0, 0);
    lib.cairo_paint(state_->pen());
    lib.cairo_restore(state_->pen());
    return width * scale;
}

void Canvas::end_page() {
    state_->lib.cairo_show_page(state_->pen());
}

std::string Canvas::finish() {
    const auto& lib = state_->lib;
    lib.cairo_surface_finish(state_->surface.get());
    for (const auto status : {lib.cairo_status(state_->pen()), lib.cairo_surface_status(state_->surface.get())}) {
        if (status != CAIRO_STATUS_SUCCESS) {
            throw std::runtime_error(fmt::format("cannot draw the PDF: {}", lib.cairo_status_to_string(status)));
        }
    }
    return std::move(state_->bytes);
}

}  // namespace lcdqc::reports
