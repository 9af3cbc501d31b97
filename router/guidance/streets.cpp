#include "router/guidance/streets.hpp"

#include <algorithm>
#include <array>

namespace sidestep {
namespace {

bool is_compass_word(std::string_view word) {
    static constexpr std::array<std::string_view, 16> words{
        "North", "South", "East", "West", "Northeast", "Northwest", "Southeast", "Southwest",
        "N",     "S",     "E",    "W",    "NE",        "NW",        "SE",        "SW"};
    return std::ranges::find(words, word) != words.end();
}

std::string_view without_compass_words(std::string_view name) {
    if (const auto space = name.find(' '); space != name.npos && is_compass_word(name.substr(0, space)))
        name.remove_prefix(space + 1);
    if (const auto space = name.rfind(' '); space != name.npos && is_compass_word(name.substr(space + 1)))
        name.remove_suffix(name.size() - space);
    return name;
}

/// Takes the first ref off a list such as "A 1; E 80".
std::string_view take_ref(std::string_view& list) {
    const std::string_view ref = list.substr(0, list.find(';'));
    list.remove_prefix(std::min(list.find_first_not_of("; ", ref.size()), list.size()));
    return ref;
}

bool share_a_ref(std::string_view these, std::string_view those) {
    while (!these.empty()) {
        const std::string_view ref = take_ref(these);
        for (std::string_view rest = those; !rest.empty();)
            if (take_ref(rest) == ref) return true;
    }
    return false;
}

}  // namespace

bool is_same_street(const Graph& graph, const Way& a, const Way& b) {
    if (a.name != TextId{} && b.name != TextId{})
        return a.name == b.name ||
               without_compass_words(graph[a.name]) == without_compass_words(graph[b.name]);
    return a.ref != TextId{} && (a.ref == b.ref || share_a_ref(graph[a.ref], graph[b.ref]));
}

}  // namespace sidestep
