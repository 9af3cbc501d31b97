#pragma once

#include <cctype>
#include <string>
#include <vector>

#include "core/util/strings.hpp"

namespace sidestep {

/// The words of a column's name: "fromLon", "from_lon" and "From lon (°)" all have "from" and "lon".
class ColumnName {
public:
    explicit ColumnName(std::string_view name) {
        for (std::size_t at = 0; at < name.size(); ++at) {
            const auto is = [&](int (*kind)(int), std::size_t place) {
                return place < name.size() && kind(static_cast<unsigned char>(name[place])) != 0;
            };
            if (!is(std::isalpha, at)) continue;
            if (!is(std::isalpha, at - 1) || (is(std::isupper, at) && is(std::islower, at - 1)))
                words_.emplace_back();
            words_.back() += name[at];
        }
    }

    bool has(std::initializer_list<std::string_view> wanted) const {
        return std::ranges::any_of(words_,
                                   [&](const std::string& word) { return text::is_one_of(word, wanted); });
    }
    bool is(std::initializer_list<std::string_view> wanted) const {
        return words_.size() == 1 && has(wanted);
    }
    bool is_of_destination() const {
        return has({"to", "end", "dest", "destination", "target", "dropoff", "dst"});
    }

private:
    std::vector<std::string> words_;
};

std::vector<std::size_t> columns_where(const std::vector<ColumnName>& names, auto&& matches) {
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < names.size(); ++column)
        if (matches(names[column])) columns.push_back(column);
    return columns;
}

}  // namespace sidestep
