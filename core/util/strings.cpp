#include "core/util/strings.hpp"

#include <algorithm>
#include <charconv>

namespace sidestep::text {

std::string_view trimmed(std::string_view text) {
    const auto is_space = [](char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); };
    while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
    return text;
}

std::string lower_case(std::string_view text) {
    std::string lowered{text};
    for (char& letter : lowered)
        if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    return lowered;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    parts.reserve(std::ranges::count(text, separator) + 1);
    for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
        end = text.find(separator);
        parts.push_back(trimmed(text.substr(0, end)));
    }
    return parts;
}

std::string percent_decoded(std::string_view text) {
    std::string decoded;
    for (std::size_t escape = 0; (escape = text.find('%')) != std::string_view::npos;) {
        decoded += text.substr(0, escape);
        text.remove_prefix(escape + 1);
        unsigned byte = 0;
        const bool is_escape = text.size() >= 2 &&
                               std::from_chars(text.data(), text.data() + 2, byte, 16).ptr == text.data() + 2;
        decoded += is_escape ? static_cast<char>(byte) : '%';
        if (is_escape) text.remove_prefix(2);
    }
    decoded += text;
    return decoded;
}

std::optional<double> to_number(std::string_view text) {
    if (text.starts_with('+')) text.remove_prefix(1);
    double number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
    return number;
}

std::string quoted(std::string_view text) {
    constexpr std::size_t longest = 60;
    return "'" + std::string{text.substr(0, longest)} + (text.size() > longest ? "...'" : "'");
}

std::string listed(const std::vector<std::string_view>& items) {
    std::string list;
    for (const std::string_view item : items) list.append(list.empty() ? "" : ", ").append(item);
    return list;
}

}  // namespace sidestep::text
