#include "db/plant/address.hpp"

#include <algorithm>
#include <memory>
#include <stdexcept>

#include "db/plant/pq_library.hpp"
#include "inspection/sampling/spelling.hpp"

namespace lcdqc::db::plant {
namespace {

bool is_service_name(const std::string& text) {
    return std::ranges::all_of(text, [](unsigned char letter) {
        return std::isalnum(letter) != 0 || letter == '_' || letter == '-' || letter == '.';
    });
}

/// An @ or a / in a password that is not escaped sends the rest of it into a field that libpq's errors quote.
bool spills_password(const PQconninfoOption* options) {
    for (const auto* option = options; option->keyword != nullptr; ++option) {
        const std::string_view key = option->keyword;
        const std::string_view value = option->val != nullptr ? option->val : "";
        if (((key == "host" || key == "dbname") && value.find('@') != std::string_view::npos) ||
            (key == "port" && value.find_first_not_of("0123456789,") != std::string_view::npos)) {
            return true;
        }
    }
    return false;
}

}  // namespace

Address::Address(const std::string& typed) : text_(tidy(typed)) {
    if (text_.empty()) {
        throw std::invalid_argument("the plant's server is not named; give --plant or set LCDQC_PLANT");
    }
    if (is_service_name(text_)) {
        text_ = "service=" + text_;
    }
    // libpq's own complaint would quote the text.
    const std::unique_ptr<PQconninfoOption, void (*)(PQconninfoOption*)> options(
        pq().conninfoParse(text_.c_str(), nullptr), pq().conninfoFree);
    if (!options || spills_password(options.get())) {
        throw std::invalid_argument(
            "the plant's server must be a service name or a URL such as postgresql://USER@HOST/DATABASE; in a URL's "
            "password write @ as %40, / as %2F and % as %25");
    }
}

}  // namespace lcdqc::db::plant
