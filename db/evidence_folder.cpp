#include "db/evidence_folder.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <system_error>

#include "db/digest.hpp"

namespace lcdqc::db {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t shelf_digits = 2;  // 256 sub-folders keep each one quick to list.

void make_folder(const fs::path& folder) {
    if (std::error_code error; fs::create_directory(folder, error)) {
        flush(fs::absolute(folder).parent_path());
    } else if (error) {
        throw std::system_error(error, "cannot write " + folder.string());
    }
}

}  // namespace

void flush(const fs::path& path) {
    const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    const int error = file < 0 || (fsync(file) != 0 && errno != EINVAL) ? errno : 0;
    if (file >= 0) {
        close(file);
    }
    if (error != 0) {
        throw std::system_error(error, std::generic_category(), "cannot write " + path.string());
    }
}

std::string EvidenceFolder::put(std::string_view bytes, std::string_view extension) const {
    auto name = digest_of(bytes).append(extension);
    const auto path = path_of(name);
    if (folder_.empty()) {
        return name;
    }
    if (get(name)) {
        flush(path.parent_path());  // Whoever put it there may have been killed before this step.
        return name;
    }
    make_folder(folder_);
    make_folder(path.parent_path());
    const auto draft = folder_ / (random_hex(8) + ".part");
    try {
        std::ofstream file(draft, std::ios::binary);
        if (!file.write(bytes.data(), std::ssize(bytes)).flush()) {
            throw std::system_error(errno, std::generic_category(), "cannot write " + path.string());
        }
        flush(draft);
        fs::rename(draft, path);
    } catch (const std::system_error&) {
        std::error_code ignored;
        fs::remove(draft, ignored);
        throw;
    }
    flush(path.parent_path());
    return name;
}

std::optional<std::string> EvidenceFolder::get(const std::string& name) const {
    const auto path = path_of(name);
    std::error_code missing;
    const auto size = fs::file_size(path, missing);
    if (missing) {
        return std::nullopt;
    }
    std::string bytes(size, '\0');
    std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes));
    return name.starts_with(digest_of(bytes)) ? std::optional(std::move(bytes)) : std::nullopt;
}

fs::path EvidenceFolder::path_of(const std::string& name) const {
    const auto is_plain = [](char letter) {
        return (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9');
    };
    if (name.size() <= digest_digits || name[digest_digits] != '.' ||
        std::ranges::count_if(name, is_plain) != std::ssize(name) - 1) {
        throw std::invalid_argument("\"" + name + "\" is not the name of an evidence file");
    }
    return folder_ / name.substr(0, shelf_digits) / name;
}

bool EvidenceFolder::copy(const EvidenceFolder& from, const std::string& name) const {
    if (get(name)) {
        return true;
    }
    const auto bytes = from.get(name);
    return bytes && put(*bytes, name.substr(digest_digits)) == name;
}

}  // namespace lcdqc::db
