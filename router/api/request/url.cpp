#include "router/api/request/url.hpp"

#include <algorithm>

#include "core/util/strings.hpp"

namespace sidestep {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

/// Takes what comes before `end` off `text`, and the separator there too.
std::string_view take_until(std::string_view& text, std::size_t end) {
    const std::string_view taken = text.substr(0, end);
    text.remove_prefix(std::min(taken.size() + 1, text.size()));
    return taken;
}

/// `?` is a letter of the polyline alphabet, and some clients leave it raw between the brackets.
std::size_t query_mark(std::string_view url) {
    const std::size_t mark = url.find('?');
    const std::size_t opening = url.substr(0, mark).find('(');
    const std::size_t closing = opening == nowhere ? nowhere : url.find(')', opening);
    return closing == nowhere ? mark : url.find('?', closing);
}

std::string_view take_suffix(std::string_view& path) {
    const std::size_t last_other = path.find_last_not_of("abcdefghijklmnopqrstuvwxyz");
    if (last_other == nowhere || last_other + 1 == path.size() || path[last_other] != '.') return {};
    const std::string_view suffix = path.substr(last_other + 1);
    path = path.substr(0, last_other);
    return suffix;
}

/// Forms send a space as `+`. The sign of an exponent, as in 1e+05, is none.
void restore_spaces(std::string& url) {
    for (std::size_t at = url.find('+', 2); at != nowhere; at = url.find('+', at + 1)) {
        const bool is_exponent =
            (url[at - 1] == 'e' || url[at - 1] == 'E') && url[at - 2] >= '0' && url[at - 2] <= '9';
        if (!is_exponent) url[at] = ' ';
    }
}

}  // namespace

// All of it is decoded first, as OSRM does, since clients encode separators too.
Url::Url(std::string_view target) : decoded_{text::percent_decoded(target)} {
    restore_spaces(decoded_);
    query = decoded_;
    std::string_view path = take_until(query, query_mark(query));
    while (path.starts_with('/')) path.remove_prefix(1);
    while (path.ends_with('/')) path.remove_suffix(1);
    service = take_until(path, path.find('/'));
    suffix = take_suffix(path);
    version = take_until(path, path.find('/'));
    vehicle = take_until(path, path.find('/'));
    subject = path;
}

std::vector<std::pair<std::string_view, std::string_view>> Url::parameters() const {
    std::vector<std::pair<std::string_view, std::string_view>> found;
    for (std::string_view rest = query; !rest.empty();) {
        std::string_view parameter = text::trimmed(take_until(rest, rest.find('&')));
        if (parameter.empty()) continue;
        const std::string_view name = text::trimmed(take_until(parameter, parameter.find('=')));
        found.emplace_back(name, parameter);
    }
    return found;
}

}  // namespace sidestep
