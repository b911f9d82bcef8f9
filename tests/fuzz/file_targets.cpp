#include "fixtures/cameras/image_file.hpp"
#include "fixtures/drivers/adapter.hpp"
#include "inspection/vision/golden_format.hpp"
#include "inspection/vision/judge.hpp"
#include "reports/pdf/canvas.hpp"
#include "station/bench/bench_file.hpp"
#include "station/catalog/catalog.hpp"
#include "station/catalog/standard_file.hpp"
#include "station/cycle/recipe.hpp"
#include "station/files/capture_folder.hpp"
#include "station/files/dots_file.hpp"
#include "station/files/golden_file.hpp"
#include "station/files/sequence_file.hpp"
#include "station/files/text_file.hpp"
#include "tests/fuzz/target.hpp"
#include "tests/support/kept_data.hpp"

namespace lcdqc::fuzz {
namespace {

using namespace std::string_literals;
using testing::kept;
using Seeds = std::vector<std::string>;

const Catalog& catalog() {
    static const auto loaded = Catalog::load(kept("catalog-1"));
    return loaded;
}

const Module& tiny() {
    return catalog().module("TINY").value;
}

Seeds golden_seeds() {
    const auto text = read_file(kept("tiny-1.golden"), megabyte);
    auto dusty = golden_from_text(text);
    dusty.rig.dust.push_back({{300, 100, 4, 3}, cv::Mat1f(3, 4, 0.9F)});
    return {text, golden_to_text(dusty)};
}

void golden(const std::string& input) {
    const auto text = golden_to_text(read_golden_file(as_file("golden", input)));
    ensure(golden_to_text(golden_from_text(text)) == text, "a lot's copy of a golden sample reads back the same");
}

/// What the reader lets through, the judge must be able to work with.
void golden_in_use(const std::string& input) {
    static const auto capture = read_capture(kept("capture-1"), tiny());
    const auto recipe =
        make_recipe(tiny(), catalog().standard("HOUSE").value, read_golden_file(as_file("golden", input)));
    std::ignore = judge(prepare_frames(capture.images, recipe.golden), recipe.standard, recipe.golden);
}

void sequence(const std::string& input) {
    std::ignore = read_sequence_file(as_file("sequence.json", input).parent_path(), tiny());
}

void dots(const std::string& input) {
    const auto bitmap = read_dots_file(as_file("dots", input));
    ensure(Bitmap::from_text(bitmap.to_text()) == bitmap, "dots are digits in rows of one length");
}

template <typename Value>
Seeds texts_of(const std::vector<CatalogEntry<Value>>& entries) {
    Seeds texts(entries.size());
    std::ranges::transform(entries, texts.begin(), &CatalogEntry<Value>::toml);
    return texts;
}

void module_file(const std::string& input) {
    const auto module = parse_module(input, "module");
    ensure(module.glass.x.margin_mm() > 0 && module.glass.y.margin_mm() > 0, "the dots lie within the glass");
    if (module.glass.rows() * module.glass.columns() < 4000) {
        ensure(!make_sequence(module.glass).empty(), "any glass has its steps");
    }
    if (module.electrical) {
        ensure(module.electrical->supply.range.typical_v <= module.electrical->supply.absolute_max_v,
               "no module is tested above its absolute maximum");
        std::ignore = adapter_instructions(*module.electrical);
    }
}

Seeds bench_seeds() {
    const std::string fixture = "[fixture]\nport = \"usb-fixture\"\n\n[camera]\n";
    return {fixture + "kind = \"folder\"\nfolder = \"photos\"\nlatency_s = 0.5\npatience_s = 30\n",
            fixture +
                "kind = \"uvc\"\nid = \"usb-camera\"\nwidth = 640\nheight = 480\npixel_format = \"YUYV\"\n"
                "transfer = \"srgb\"\nblack_level = 4\nexposure_ms = 10\n[camera.lamp]\nexposure_ms = 20.5\n"
                "[[camera.module]]\nmodel = \"TINY\"\nbacklight = { exposure_ms = 5 }\n"};
}

/// Four by two pixels, at each depth, and once with masks.
Seeds bmp_seeds() {
    const auto number = [](unsigned value) {
        return std::string{static_cast<char>(value), static_cast<char>(value >> 8), static_cast<char>(value >> 16), 0};
    };
    Seeds files;
    for (const unsigned bits : {1, 4, 8, 16, 24, 32}) {
        const auto table = bits == 32 ? number(0xFF0000) + number(0xFF00) + number(0xFF) : "\0\0\0\0\x10\x80\xFF\0"s;
        files.push_back("BM" + number(0) + number(0) + number(54 + table.size()) + number(40) + number(4) + number(2) +
                        number(1 | bits << 16) + number(bits == 32 ? 3 : 0) + std::string(12, '\0') + number(2) +
                        number(0) + table + std::string(32, '\x01'));
    }
    return files;
}

void image(const std::string& input) {
    const auto pixels = read_image(as_file("image", input), input.size() % 2 == 0 ? Channels::luma : Channels::colour);
    ensure(!pixels.empty() && (pixels.channels() == 1 || pixels.channels() == 3), "an image is grey or BGR");
}

void photograph(const std::string& input) {
    const auto kept = without_position(input, "photograph");
    ensure(cv::norm(decode_image(kept.bytes, "kept", Channels::colour),
                    decode_image(input, "photograph", Channels::colour)) == 0,
           "a JPEG or PNG is kept with the same pixels");
}

void logo(const std::string& input) {
    reports::check_logo(input);
    reports::Canvas page(100, 100, "logo");
    ensure(page.picture(input, {0, 0, 50, 50}) > 0, "a logo that is taken is drawn");
    ensure(page.finish().starts_with("%PDF"), "a logo that is taken does not stop a report");
}

Seeds logo_seeds() {
    const cv::Mat3b picture(8, 16, cv::Vec3b(200, 90, 0));
    return {encode_png(picture), encode_jpeg(picture, 50)};
}

}  // namespace

std::vector<Target> file_targets() {
    return {
        {"golden", golden, golden_seeds, 500},
        {"golden-in-use", golden_in_use, golden_seeds, 100},
        {"sequence", sequence, [] { return Seeds{read_file(kept("capture-1/sequence.json"), megabyte)}; }},
        {"dots", dots,
         [] {
             return Seeds{"0101\n1230\n", "# rows\r\n[\"0, 1\",\r\n\"1, 0\"]",
                          "\xFF\xFE"
                          "1\0"
                          "0\0"s};
         }},
        {"module", module_file, [] { return texts_of(catalog().modules()); }},
        {"standard", [](const std::string& input) { std::ignore = parse_standard(input, "standard"); },
         [] { return texts_of(catalog().standards()); }},
        {"bench", [](const std::string& input) { std::ignore = read_bench_file(as_file("bench", input), &tiny()); },
         bench_seeds},
        {"bmp", image, bmp_seeds, 3000},
        {"photograph", photograph, logo_seeds, 500},
        {"logo", logo, logo_seeds, 500},
    };
}

}  // namespace lcdqc::fuzz
