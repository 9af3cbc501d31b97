#include "profiles/tags/vehicle_kind.hpp"

namespace sidestep {
namespace {

bool names_kind_of_vehicle(std::string_view word) {
    return text::is_one_of(
        word, {"trailer", "caravan", "articulated", "hgv_articulated", "hgv", "goods", "bus", "psv", "coach",
               "tourist_bus", "taxi", "motorcycle", "moped", "bicycle"});
}

std::string_view take_conjunct(std::string_view& condition) {
    const std::size_t end = std::min({condition.find(" AND "), condition.find(" and "), condition.size()});
    const std::string_view term = condition.substr(0, end);
    condition.remove_prefix(std::min(end + 5, condition.size()));
    return term;
}

}  // namespace

std::vector<std::string_view> VehicleKind::further_names() const {
    std::vector<std::string_view> names;
    if (modes.has("bus")) names = {"coach", "tourist_bus"};
    if (!has_trailer || !modes.has("motor_vehicle")) return names;
    names.insert(names.end(), {"trailer", is_articulated() ? "hgv:trailer" : "caravan"});
    if (is_articulated()) names.emplace_back("articulated");
    return names;
}

VehicleKind::Match VehicleKind::match(std::string_view condition) const {
    std::vector<std::string_view> names = further_names();
    names.insert(names.end(), modes.names.begin(), modes.names.end());
    if (is_articulated()) names.emplace_back("hgv_articulated");
    if (modes.has("hgv")) names.emplace_back("goods");

    Match match;
    while (!condition.empty()) {
        const std::string_view term = take_conjunct(condition);
        bool names_vehicles = false;
        bool names_more = false;
        bool names_this = false;
        for (std::string_view words = term; !words.empty();)
            if (const std::string_view word = take_item(words, " ,;()"); !word.empty()) {
                (names_kind_of_vehicle(word) ? names_vehicles : names_more) = true;
                names_this = names_this || std::ranges::any_of(names, [&](std::string_view name) {
                                 return text::iequals(word, name);
                             });
            }
        if (!names_vehicles || names_more)
            match.size_terms += parse_condition(term).on_size() ? 1 : 0;
        else if (names_this)
            ++match.own_terms;
        else
            match.is_for_others = true;
    }
    return match;
}

}  // namespace sidestep
