#include "station/files/text_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <iconv.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <optional>
#include <stdexcept>

namespace lcdqc {
namespace {

/// In a pipeline the writer may start a little after the reader.
constexpr int writer_patience_ms = 2000;

class File {
public:
    File(const std::filesystem::path& path, int flags)
        : number_(open(path.c_str(), flags | O_CLOEXEC | O_NOCTTY, 0666)) {}
    ~File() {
        if (number_ >= 0) {
            close(number_);
        }
    }
    File(const File&) = delete;
    File& operator=(const File&) = delete;

    [[nodiscard]] int number() const { return number_; }

private:
    int number_;
};

/// A full or failing disk is the station's fault; anything else is a mistaken name.
[[noreturn]] void refuse(std::string_view action, const std::filesystem::path& path, int error) {
    const auto message = fmt::format("cannot {} {}: {}", action, path.string(), std::strerror(error));
    if (error == ENOSPC || error == EDQUOT || error == EFBIG || error == EIO) {
        throw std::runtime_error(message);
    }
    throw std::invalid_argument(message);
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

/// Returns the error, or 0.
int write_all(const std::filesystem::path& path, std::string_view bytes) {
    const File file(path, O_WRONLY | O_CREAT | O_TRUNC);
    if (file.number() < 0) {
        return errno;
    }
    while (!bytes.empty()) {
        const auto count = TEMP_FAILURE_RETRY(write(file.number(), bytes.data(), bytes.size()));
        if (count < 0) {
            return errno;
        }
        bytes.remove_prefix(count);
    }
    return fsync(file.number()) == 0 || errno == EINVAL ? 0 : errno;
}

}  // namespace

std::string read_file(const std::filesystem::path& path, std::size_t max_bytes) {
    // Without O_NONBLOCK, opening a pipe that nobody writes to would wait for ever.
    const File file(path, O_RDONLY | O_NONBLOCK);
    struct stat status {};
    if (file.number() < 0 || fstat(file.number(), &status) != 0) {
        refuse("read", path, errno);
    }
    if (S_ISCHR(status.st_mode) || S_ISBLK(status.st_mode)) {
        throw std::invalid_argument(fmt::format("{} is a device, not a file", path.string()));
    }
    pollfd pipe{file.number(), POLLIN, 0};
    const bool silent = S_ISFIFO(status.st_mode) && poll(&pipe, 1, writer_patience_ms) == 0;
    fcntl(file.number(), F_SETFL, 0);

    const auto require_within_limit = [&](std::size_t size) {
        if (size > max_bytes) {
            throw std::invalid_argument(
                fmt::format("{} is over the limit of {} MB", path.string(), max_bytes / megabyte));
        }
    };
    require_within_limit(status.st_size);
    std::string bytes;
    bytes.reserve(status.st_size);
    std::string block(std::size_t{1} << 16, '\0');
    while (const auto count = TEMP_FAILURE_RETRY(read(file.number(), block.data(), block.size()))) {
        if (count < 0) {
            refuse("read", path, errno);
        }
        require_within_limit(bytes.size() + count);
        bytes.append(block, 0, count);
    }
    if (silent && bytes.empty()) {
        throw std::invalid_argument(fmt::format("{} is a pipe that nothing writes to", path.string()));
    }
    return bytes;
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
    std::error_code ignored;
    // Renaming over a link, a pipe or a device would replace it.
    if (std::filesystem::is_symlink(path, ignored) || std::filesystem::is_other(path, ignored)) {
        if (const int error = write_all(path, bytes)) {
            refuse("write", path, error);
        }
        return;
    }
    std::error_code no_folder;
    if (path.has_parent_path()) {
        std::filesystem::create_directories(path.parent_path(), no_folder);
    }
    const auto draft = fmt::format("{}.{}.part", path.string(), gettid());
    int error = no_folder ? no_folder.value() : write_all(draft, bytes);
    if (error == 0 && std::rename(draft.c_str(), path.c_str()) != 0) {
        error = errno;
    }
    if (error != 0) {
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
