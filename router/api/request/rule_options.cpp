#include "router/api/request/rule_options.hpp"

#include <algorithm>
#include <array>

#include "core/util/strings.hpp"
#include "router/service/request_error.hpp"

namespace sidestep {
namespace {

constexpr Option avoid_option{"avoid", Option::Kind::words, "Never uses a road with one of these labels."};
constexpr Option exclude_option{"exclude", Option::Kind::words, "The same as `avoid`."};
constexpr Option allow_option{"allow", Option::Kind::words,
                              "Lifts labels that the vehicle avoids by default."};

constexpr Option hazmat_option{
    "hazmat", Option::Kind::words,
    "Carries dangerous goods: of any kind, water-polluting, or with this ADR tunnel restriction code.", "",
    Hazmat::names};
constexpr Option trailer_option{"trailer", Option::Kind::flag,
                                "Pulls a trailer or is articulated. The default is the vehicle's."};

constexpr Option size_option(Dimension dimension) {
    return {name_of(dimension), Option::Kind::number,
            is_weight(dimension) ? "Tonnes, in place of the vehicle's default. 0 fits everywhere."
                                 : "Metres, in place of the vehicle's default. 0 fits everywhere."};
}

LabelChoice read_label_choice(const Options& options, const Option& option, const Catalog& catalog) {
    LabelChoice labels;
    for (const std::string& name : options.words(option))
        if (name != "none" || catalog.find_label(name)) labels.set(read_label(option, name, catalog));
    return labels;
}

Load read_load(const Options& options, Load load) {
    if (options.has(hazmat_option)) load.hazmat = {};
    for (const std::string& word : options.words(hazmat_option))
        load.hazmat |= Hazmat::parse(word).value_or(Hazmat{});
    if (options.has(trailer_option)) load.has_trailer = options.flag(trailer_option);
    return load;
}

/// On a dataset without bans on loads, the label `no_hazmat` stands in for those on dangerous goods. Nothing
/// stands in for those on trailers, so a request that states one is refused.
LabelChoice stand_in_for_load(const Options& options, const Load& load, const Catalog& catalog) {
    LabelChoice labels;
    if (catalog.has_load_bans) return labels;
    const auto no_hazmat = catalog.find_label("no_hazmat");
    if ((load.has_trailer && options.has(trailer_option)) || (load.hazmat.any() && !no_hazmat))
        throw RequestError{
            error_code::invalid_value,
            "This dataset lacks the bans for option {}. Extract its map again, with a profile that "
            "leaves some flags free.",
            load.has_trailer ? "trailer" : "hazmat"};
    if (load.hazmat.any() && no_hazmat) labels.set(*no_hazmat);
    return labels;
}

ServedVehicle find_served_vehicle(std::span<const std::shared_ptr<const Engine>> engines,
                                  std::string_view name) {
    ServedVehicle first;
    for (const auto& engine : engines) {
        const Catalog& catalog = engine->catalog();
        const auto number = catalog.find_vehicle(name);
        if (!number) continue;
        if (catalog.find_vehicle(catalog.profile) == number) return {engine.get(), *number};
        if (!first.engine) first = {engine.get(), *number};
    }
    return first;
}

}  // namespace

ServedVehicle choose_vehicle(std::span<const std::shared_ptr<const Engine>> engines, std::string_view name) {
    const std::string lowered = text::lower_case(name);
    if (const ServedVehicle found = find_served_vehicle(engines, lowered); found.engine) return found;
    if (lowered == "driving" && !engines.empty()) return {engines.front().get(), 0};

    std::vector<std::string_view> known;
    for (const auto& engine : engines)
        for (const Vehicle& vehicle : engine->catalog().vehicles)
            if (std::ranges::count(known, vehicle.name) == 0) known.emplace_back(vehicle.name);
    throw RequestError{error_code::invalid_value, "Unknown vehicle {}. The vehicles are: {}.",
                       text::quoted(name), text::listed(known)};
}

std::span<const Option> rule_options() {
    static constexpr auto options = [] {
        std::array<Option, 5 + dimensions.size()> all{avoid_option, exclude_option, allow_option,
                                                      hazmat_option, trailer_option};
        std::transform(dimensions.begin(), dimensions.end(), all.end() - dimensions.size(), size_option);
        return all;
    }();
    return options;
}

BaseParameters read_base_parameters(const Options& options, ServedVehicle vehicle, const Deadline& deadline) {
    const Catalog& catalog = vehicle.engine->catalog();
    Size size = catalog.vehicles[vehicle.number].size;
    std::bitset<dimensions.size()> stated_sizes;
    for (const Dimension dimension : dimensions) {
        const auto stated = options.number(size_option(dimension));
        stated_sizes[index(dimension)] = stated.has_value();
        size[dimension] = stated.value_or(size[dimension]);
    }
    const Load load = read_load(options, catalog.vehicles[vehicle.number].load);
    const LabelChoice avoided = stand_in_for_load(options, load, catalog) |
                                read_label_choice(options, avoid_option, catalog) |
                                read_label_choice(options, exclude_option, catalog);
    const Rules rules{
        catalog, vehicle.number, avoided, read_label_choice(options, allow_option, catalog), size, load};
    return {*vehicle.engine, deadline, rules, stated_sizes};
}

std::size_t read_label(const Option& option, std::string_view name, const Catalog& catalog) {
    if (const auto label = catalog.find_label(text::lower_case(name))) return *label;
    std::vector<std::string_view> known(catalog.labels.size());
    std::ranges::transform(catalog.labels, known.begin(), &LabelName::name);
    throw RequestError{error_code::invalid_value, "Unknown label {} in option {}. The labels are: {}.",
                       text::quoted(name), option.name, text::listed(known)};
}

}  // namespace sidestep
