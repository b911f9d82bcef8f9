#include "tests/fuzz/target.hpp"

#include <algorithm>
#include <array>
#include <fstream>

#include "tests/support/scratch.hpp"

namespace lcdqc::fuzz {
namespace {

constexpr std::array awkward_numbers{"0",     "-1",         "1",           "2",     "3",       "0.0001",
                                     "0.5",   "255",        "1024",        "29999", "65536",   "1e9",
                                     "1e308", "2147483647", "-2147483648", "nan",   "-1e-320", "99999999999999999999"};
constexpr std::array awkward_words{"\"\"", "[]", "{}", "null", "true", "\"",           "\\",       "\n",      ",",
                                   "=",    "<",  "%",  "../",  "\xFF", "\xEF\xBB\xBF", "\xE5\xBA", "\r\n\r\n"};

/// The first run of these letters from `at` on, as its place and length.
std::pair<std::size_t, std::size_t> run_of(const std::string& text, std::size_t at, std::string_view letters) {
    const auto begin = std::min(text.find_first_of(letters, at), text.size());
    return {begin, std::min(text.find_first_not_of(letters, begin), text.size()) - begin};
}

std::pair<std::size_t, std::size_t> some_number(const std::string& text, testing::Chance& chance) {
    // Each is as likely as any other, however long the text between them.
    std::vector<std::pair<std::size_t, std::size_t>> numbers{{text.size(), 0}};
    for (std::size_t at = 0; at < text.size();) {
        const auto [begin, length] = run_of(text, at, "0123456789.-");
        if (length > 0 && (begin == 0 || std::isalpha(static_cast<unsigned char>(text[begin - 1])) == 0)) {
            numbers.emplace_back(begin, length);
        }
        at = begin + length;
    }
    return chance.among(numbers);
}

void change(std::string& input, testing::Chance& chance) {
    const auto at = chance.below(input.size());
    const auto length = 1 + chance.below(std::size_t{1} << chance.below(7));
    const auto line = input.rfind('\n', at) + 1;
    switch (input.empty() ? 0 : chance.below(10)) {
        case 0: input.insert(at, chance.among(awkward_words)); break;
        case 1: input[at] = static_cast<char>(input[at] ^ 1 << chance.below(8)); break;
        case 2: input[at] = "\x00\x01\x7F\x80\xFF"[chance.below(5)]; break;
        case 3: input.erase(at, length); break;
        case 4: input.insert(chance.below(input.size()), input.substr(at, length)); break;
        case 5: input.erase(line, input.find('\n', line) - line); break;
        case 6: {
            const auto begin = std::min(input.find('"', at), input.size());
            input.replace(begin, input.find('"', begin + 1) + 1 - begin, chance.among(awkward_words));
            break;
        }
        default: {
            const auto [begin, size] = some_number(input, chance);
            input.replace(begin, size, chance.among(awkward_numbers));
        }
    }
}

}  // namespace

bool Target::accepts(const std::string& input) const {
    try {
        parse(input);
        return true;
    } catch (const std::invalid_argument& refusal) {
        ensure(!std::string_view(refusal.what()).starts_with("sto"), "a refusal is in our words, not std::stoi's");
        return false;
    }
}

const std::vector<Target>& targets() {
    static const auto all = [] {
        std::vector<Target> list;
        for (const auto& group : {file_targets(), sheet_targets(), link_targets(), http_targets()}) {
            list.insert(list.end(), group.begin(), group.end());
        }
        return list;
    }();
    return all;
}

std::string mutated(std::string input, testing::Chance& chance) {
    for (auto changes = 1 + chance.below(1 + chance.below(4)); changes > 0; --changes) {
        change(input, chance);
    }
    return input;
}

void ensure(bool holds, const char* promise) {
    if (!holds) {
        throw std::logic_error(std::string("broken promise: ") + promise);
    }
}

std::filesystem::path as_file(const std::string& name, const std::string& bytes) {
    static const testing::Scratch scratch;
    // A file that is written over is flushed to the disk, and a new one is not.
    std::filesystem::remove(scratch / name);
    std::ofstream(scratch / name, std::ios::binary) << bytes;
    return scratch / name;
}

}  // namespace lcdqc::fuzz
