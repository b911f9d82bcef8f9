#include "station/files/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <optional>
#include <stdexcept>

namespace lcdqc {
namespace {

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

[[noreturn]] void refuse(std::string_view action, const std::filesystem::path& path, int error) {
    throw std::invalid_argument(fmt::format("cannot {} {}: {}", action, path.string(), std::strerror(error)));
}

std::optional<std::string> decoded(std::string bytes, const char* encoding) {
    const std::unique_ptr<void, int (*)(iconv_t)> converter(iconv_open("UTF-8", encoding), iconv_close);
    std::string text(bytes.size() * 3, '\0');
    char* in = bytes.data();
    char* out = text.data();
    std::size_t in_left = bytes.size();
    std::size_t out_left = text.size();
    if (iconv(converter.get(), &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1)) {
        return std::nullopt;
    }
    text.resize(text.size() - out_left);
    return text;
}

const char* likely_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[0] != 0 && bytes[1] == 0)) {
        return "UTF-16LE";
    }
    return bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0) ? "UTF-16BE" : "UTF-8";
}

/// Western text has its accents one or two at a time. Longer runs are another script, and C3 A9 is damaged UTF-8.
bool looks_western(std::string_view bytes) {
    int run = 0;
    unsigned char before = 0;
    for (const unsigned char byte : bytes) {
        run = byte >= 0x80 ? run + 1 : 0;
        if (run > 2 || ((before == 0xC2 || before == 0xC3) && byte >= 0x80 && byte < 0xC0)) {
            return false;
        }
        before = byte;
    }
    return true;
}

bool write_all(const std::filesystem::path& path, std::string_view bytes) {
    const File file(std::fopen(path.c_str(), "wb"), std::fclose);
    return file && std::fwrite(bytes.data(), 1, bytes.size(), file.get()) == bytes.size() &&
           std::fflush(file.get()) == 0 && (fsync(fileno(file.get())) == 0 || errno == EINVAL);
}

}  // namespace

std::string read_file(const std::filesystem::path& path, std::size_t max_bytes) {
    const File file(std::fopen(path.c_str(), "rb"), std::fclose);
    if (!file) {
        refuse("read", path, errno);
    }
    std::string bytes;
    std::string block(std::size_t{1} << 16, '\0');
    while (const auto count = std::fread(block.data(), 1, block.size(), file.get())) {
        bytes.append(block, 0, count);
        if (bytes.size() > max_bytes) {
            throw std::invalid_argument(
                fmt::format("{} is over the limit of {} MB", path.string(), max_bytes / megabyte));
        }
    }
    if (std::ferror(file.get()) != 0) {
        refuse("read", path, errno);
    }
    return bytes;
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
    std::error_code ignored;
    // Renaming over a link, a pipe or a device would replace it.
    if (std::filesystem::is_symlink(path, ignored) || std::filesystem::is_other(path, ignored)) {
        if (!write_all(path, bytes)) {
            refuse("write", path, errno);
        }
        return;
    }
    std::filesystem::create_directories(path.parent_path(), ignored);
    const auto draft = fmt::format("{}.{}.part", path.string(), getpid());
    if (!write_all(draft, bytes) || std::rename(draft.c_str(), path.c_str()) != 0) {
        const int error = errno;
        std::filesystem::remove(draft, ignored);
        refuse("write", path, error);
    }
}

std::string to_plain_utf8(std::string_view bytes) {
    const std::string raw(bytes);
    auto text = decoded(raw, likely_encoding(bytes));
    if (!text) {
        text = looks_western(bytes) ? decoded(raw, "WINDOWS-1252").value_or(raw) : raw;
    }
    constexpr std::string_view mark = "\xEF\xBB\xBF";
    std::string plain;
    for (auto at = text->starts_with(mark) ? mark.size() : 0; at < text->size(); ++at) {
        if ((*text)[at] != '\r') {
            plain += (*text)[at];
        } else if ((*text)[at + 1] != '\n') {
            plain += '\n';
        }
    }
    return plain;
}

}  // namespace lcdqc
