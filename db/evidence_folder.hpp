#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace lcdqc::db {

/// Pictures and golden samples, each named by its SHA-256 and an extension.
class EvidenceFolder {
public:
    /// With an empty path it keeps nothing.
    explicit EvidenceFolder(std::filesystem::path folder) : folder_(std::move(folder)) {}

    /// Returns the file's name once it is safely on disk. `extension` is such as ".jpg".
    [[nodiscard]] std::string put(std::string_view bytes, std::string_view extension) const;

    /// Nothing if the file is missing, or is no longer what its name says.
    [[nodiscard]] std::optional<std::string> get(const std::string& name) const;

    /// Throws std::invalid_argument for anything but a name that `put` gives, so no name leads out of the folder.
    [[nodiscard]] std::filesystem::path path_of(const std::string& name) const;

    /// Brings one file over, unless it is here already. False if `from` does not have it whole.
    [[nodiscard]] bool copy(const EvidenceFolder& from, const std::string& name) const;

private:
    std::filesystem::path folder_;
};

/// Makes a file's contents, or a folder's list of names, survive a power cut.
void flush(const std::filesystem::path& path);

}  // namespace lcdqc::db
