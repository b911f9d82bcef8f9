#include <fmt/format.h>
#include <sodium.h>

#include <sstream>

#include "station/console/route.hpp"
#include "station/files/dots_file.hpp"
#include "station/workflows/inspecting.hpp"

namespace lcdqc::console {
namespace {

using namespace workflows;

std::string from_base64(const std::string& text, const std::string& name) {
    std::string bytes(text.size(), '\0');
    std::size_t size = 0;
    if (sodium_base642bin(reinterpret_cast<unsigned char*>(bytes.data()), bytes.size(), text.data(), text.size(),
                          "\r\n", &size, nullptr, sodium_base64_VARIANT_ORIGINAL) != 0) {
        throw std::invalid_argument(name + " is not in base64");
    }
    bytes.resize(size);
    return bytes;
}

std::vector<std::string> rows_of(const std::string& text) {
    std::vector<std::string> rows;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
        rows.push_back(line.ends_with('\r') ? line.substr(0, line.size() - 1) : line);
    }
    return rows;
}

/// The lists run side by side: each photograph has its pattern in one of them, and an empty text in the others.
std::vector<PhotographFile> photographs_in(const Fields& fields) {
    const auto images = fields.texts("photographs");
    const auto beside = [&](const std::string& list) {
        auto texts = fields.texts(list);
        if (texts.size() > images.size()) {
            throw std::invalid_argument(fmt::format(R"("{}" is longer than "photographs")", list));
        }
        texts.resize(images.size());
        return texts;
    };
    const auto [dots, texts, steps] = std::tuple(beside("dots"), beside("texts"), beside("steps"));
    std::vector<PhotographFile> files;
    for (std::size_t at = 0; at < images.size(); ++at) {
        const auto name = fmt::format("photograph {}", at + 1);
        files.push_back({name, from_base64(images[at], name), {.text = rows_of(texts[at]), .step = steps[at]}});
        if (!dots[at].empty()) {
            files.back().shown.dots = parse_dots(dots[at], "the dots of " + name);
        }
    }
    return files;
}

Response inspect(Call& call) {
    const auto lot = find_lot(call.store, call.places[0]);
    last_test_as_expected(call, lot);
    return call.answer_lot(
        inspect_photographs(*call.session, unit_in(call.fields, lot), photographs_in(call.fields)).lot,
        Status::created);
}

}  // namespace

Routes photograph_routes() {
    return {
        {"POST",
         "/lots/{}/photographs",
         {"serial", "unlabelled", "occasion", "after", "photographs", "texts", "steps", "dots"},
         inspect,
         Takes::photographs},
    };
}

}  // namespace lcdqc::console
