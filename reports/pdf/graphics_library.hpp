#pragma once

#include <cairo-pdf.h>
#include <pango/pangocairo.h>

namespace lcdqc::reports {

/// Throws std::runtime_error if Pango is not installed.
void* graphics_symbol(const char* name);

// NOLINTNEXTLINE(bugprone-macro-parentheses): it declares a member.
#define LOADED(name) decltype(&::name) name = reinterpret_cast<decltype(&::name)>(graphics_symbol(#name))

/// Pango and Cairo bring some forty shared libraries, which every command would pay for at its start if they were
/// linked. So they are loaded when the first page is drawn. These are their own functions, with their own types.
struct GraphicsLibrary {
    LOADED(cairo_arc);
    LOADED(cairo_create);
    LOADED(cairo_destroy);
    LOADED(cairo_fill);
    LOADED(cairo_image_surface_create);
    LOADED(cairo_image_surface_create_from_png_stream);
    LOADED(cairo_image_surface_get_height);
    LOADED(cairo_image_surface_get_width);
    LOADED(cairo_font_options_create);
    LOADED(cairo_font_options_destroy);
    LOADED(cairo_font_options_set_hint_metrics);
    LOADED(cairo_line_to);
    LOADED(cairo_move_to);
    LOADED(cairo_new_path);
    LOADED(cairo_paint);
    LOADED(cairo_pdf_surface_create_for_stream);
    LOADED(cairo_pdf_surface_set_metadata);
    LOADED(cairo_rectangle);
    LOADED(cairo_restore);
    LOADED(cairo_rotate);
    LOADED(cairo_save);
    LOADED(cairo_scale);
    LOADED(cairo_set_dash);
    LOADED(cairo_set_line_width);
    LOADED(cairo_set_source_rgba);
    LOADED(cairo_set_source_surface);
    LOADED(cairo_show_page);
    LOADED(cairo_status);
    LOADED(cairo_status_to_string);
    LOADED(cairo_stroke);
    LOADED(cairo_surface_destroy);
    LOADED(cairo_surface_finish);
    LOADED(cairo_surface_set_mime_data);
    LOADED(cairo_surface_status);
    LOADED(cairo_translate);
    LOADED(g_object_unref);
    LOADED(pango_attr_font_features_new);
    LOADED(pango_attr_insert_hyphens_new);
    LOADED(pango_attr_list_insert);
    LOADED(pango_attr_list_new);
    LOADED(pango_attr_list_unref);
    LOADED(pango_cairo_context_set_font_options);
    LOADED(pango_cairo_create_layout);
    LOADED(pango_cairo_show_layout);
    LOADED(pango_context_set_round_glyph_positions);
    LOADED(pango_font_description_free);
    LOADED(pango_font_description_from_string);
    LOADED(pango_layout_get_context);
    LOADED(pango_layout_get_size);
    LOADED(pango_layout_set_alignment);
    LOADED(pango_layout_set_attributes);
    LOADED(pango_layout_set_auto_dir);
    LOADED(pango_layout_set_ellipsize);
    LOADED(pango_layout_set_font_description);
    LOADED(pango_layout_set_text);
    LOADED(pango_layout_set_width);
    LOADED(pango_layout_set_wrap);
};

#undef LOADED

const GraphicsLibrary& graphics();

}  // namespace lcdqc::reports
