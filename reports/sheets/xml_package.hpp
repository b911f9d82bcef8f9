#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

namespace lcdqc::reports {

/// The attributes of one element, by their names without prefixes.
class Attributes {
public:
    explicit Attributes(const char** pairs) : pairs_(pairs) {}
    /// Empty if there is none.
    std::string_view operator[](std::string_view name) const;

private:
    const char** pairs_;
};

struct XmlReader {
    std::function<void(std::string_view name, const Attributes&)> start;
    /// With the text since the element's last tag. Returns whether to go on.
    std::function<bool(std::string_view name, const std::string& text)> end;
};

/// A ZIP file of XML parts, as Office documents are. It is read as a stream, and only up to a limit.
class XmlPackage {
public:
    /// The bytes must outlive it. Throws std::invalid_argument, as `read` does, for a damaged file.
    explicit XmlPackage(std::string_view bytes);

    /// False if there is no such part.
    bool read(const std::string& part, const XmlReader& reader);

private:
    std::string_view bytes_;
    std::unique_ptr<void, int (*)(void*)> zip_;
    std::size_t unpacked_bytes_ = 0;
};

}  // namespace lcdqc::reports
