#pragma once

#include <nlohmann/json.hpp>
#include <optional>

#include "station/console/http.hpp"

namespace lcdqc::console {

/// What a request says in its query and its JSON body. Each getter throws std::invalid_argument, naming the field.
/// A null or an empty text is as good as left out.
class Fields {
public:
    /// A field that is not `known` is refused: a misspelt "failed_items" must not pass a unit.
    Fields(const Target& target, std::string_view json_body, const std::vector<std::string>& known);

    [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
    [[nodiscard]] std::string text(const std::string& name) const;
    [[nodiscard]] std::optional<std::string> maybe(const std::string& name) const;
    [[nodiscard]] std::vector<std::string> texts(const std::string& name) const;
    [[nodiscard]] bool flag(const std::string& name) const;
    [[nodiscard]] std::optional<double> number(const std::string& name, double least, double most) const;
    [[nodiscard]] std::optional<int> whole_number(const std::string& name, int least, int most) const;

    /// Returns what was asked for, or refuses for want of it.
    template <typename Value>
    static Value needed(const std::optional<Value>& value, const std::string& name) {
        return value ? *value : throw std::invalid_argument("\"" + name + "\" is needed");
    }

private:
    nlohmann::json values_;
};

}  // namespace lcdqc::console
