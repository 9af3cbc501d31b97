#include "router/wording/phrase.hpp"

#include <algorithm>

#include "core/util/error.hpp"
#include "core/util/strings.hpp"

namespace sidestep {

void check_phrase(std::string_view phrase, std::span<const std::string_view> known) {
    bool is_in_brackets = false;
    for (std::size_t at = 0; at < phrase.size(); ++at) {
        if (phrase[at] == '}' || phrase[at] == (is_in_brackets ? '[' : ']'))
            throw Error{"this has a stray {}", phrase[at]};
        if (phrase[at] == '[' || phrase[at] == ']') is_in_brackets = !is_in_brackets;
        if (phrase[at] != '{') continue;
        const std::size_t end = phrase.find('}', at);
        if (end == std::string_view::npos) throw Error{"this has a {{ that is never closed"};
        if (const std::string_view name = phrase.substr(at + 1, end - at - 1);
            std::ranges::count(known, name) == 0)
            throw Error{"there is no value {} here; the values are {}", text::quoted(name),
                        text::listed({known.begin(), known.end()})};
        at = end;
    }
    if (is_in_brackets) throw Error{"this has a [ that is never closed"};
}

std::string fill_phrase(std::string_view phrase, PhraseValues values) {
    std::string filled;
    std::size_t part_start = 0;
    bool is_part_known = true;
    for (std::size_t at = 0; at < phrase.size(); ++at) {
        if (phrase[at] == '[') {
            part_start = filled.size();
            is_part_known = true;
        } else if (phrase[at] == ']') {
            if (!is_part_known) filled.resize(part_start);
        } else if (phrase[at] == '{') {
            const std::string_view name = phrase.substr(at + 1, phrase.find('}', at) - at - 1);
            const auto* const found = std::ranges::find(values, name, &PhraseValues::value_type::first);
            const std::string_view value = found != values.end() ? found->second : "";
            filled += value;
            is_part_known = is_part_known && !value.empty();
            at += name.size() + 1;
        } else {
            filled += phrase[at];
        }
    }
    return filled;
}

}  // namespace sidestep
