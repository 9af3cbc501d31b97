#include "tests/support/random_town.hpp"

#include <random>

#include "base/util/strings.hpp"
#include "contractor/contract_dataset.hpp"
#include "router/weights/calibration.hpp"
#include "router/weights/traffic/speeds.hpp"

namespace sidestep {

BuiltMap random_town(std::uint64_t seed, bool is_timed) {
    constexpr std::size_t grid_side = 7;
    std::vector<SketchTags> kinds{
        {{"access", "private"}},
        {{"access", "destination"}},
        {{"hgv", "destination"}},
        {{"oneway", "yes"}},
        {{"oneway", "-1"}},
        {{"highway", "primary"}, {"toll", "yes"}},
        {{"surface", "gravel"}, {"toll", "yes"}},
        {{"surface", "gravel"}, {"maxspeed:bus", "10"}, {"maxweight:trailer", "3"}},
        {{"maxheight", "3"}},
        {{"maxwidth", "2.55"}, {"maxweight", "7.5"}},
        {{"maxlength", "10"}, {"maxaxleload", "5"}},
        {{"highway", "secondary"}, {"maxspeed:hgv", "20"}, {"maxspeed:trailer:forward", "30"}},
        {{"motor_vehicle:conditional", "no @ (Nov-May)"}},
        {{"maxweight", "7.5"}, {"maxweight:conditional", "12 @ delivery"}},
        {{"maxweight:hgv", "12"}, {"trailer", "no"}},
        {{"hazmat", "destination"}, {"hazmat:D", "no"}},
        {{"access", "no"}, {"bus", "yes"}}};
    const std::string even_hours =
        "00:00-01:00,02:00-03:00,04:00-05:00,06:00-07:00,08:00-09:00,10:00-11:00,"
        "12:00-13:00,14:00-15:00,16:00-17:00,18:00-19:00,20:00-21:00,22:00-23:00";
    if (is_timed)
        for (const char* value : {"motor_vehicle=no", "motor_vehicle=destination", "hgv=no", "oneway=yes",
                                  "oneway=-1", "maxweight=3.5", "maxspeed=10", "maxspeed=90"})
            for (const std::string& times : {even_hours, std::string{"Mo-Fr 07:00-19:00; PH off"}}) {
                const auto parts = text::split(value, '=');
                kinds.push_back(
                    {{std::string{parts[0]} + ":conditional", std::string{parts[1]} + " @ (" + times + ")"}});
            }
    std::string drawing;
    for (std::size_t at = 0; at < grid_letters.size(); ++at)
        (drawing += at % grid_side == 0 ? "\n" : " ") += grid_letters[at];
    Sketch sketch{drawing};
    // In half of the towns, unused labels take the common flags, so that bans and times get rare ones.
    std::string profile = "extends = 'car'\n";
    for (std::size_t label = 0; label < (seed % 4 < 2 ? 0 : Flags::common_count); ++label)
        profile += "labels.spare" + std::to_string(label) + " = {}\n";
    sketch.profile(profile);
    std::mt19937_64 random{seed};
    for (std::size_t at = 0; at < grid_letters.size(); ++at) {
        for (const std::size_t next : {at % grid_side + 1 < grid_side ? at + 1 : at, at + grid_side})
            if (next != at && next < grid_letters.size() && random() % 7 != 0)
                sketch.way(std::string{grid_letters[at], grid_letters[next]},
                           random() % 2 == 0 ? SketchTags{} : kinds[random() % kinds.size()]);
        if (random() % 12 == 0)
            sketch.node(grid_letters.substr(at, 1), {{"barrier", "gate"}, {"access", "private"}});
        else if (random() % 25 == 0)
            sketch.node(grid_letters.substr(at, 1), {{"barrier", "gate"}, {"access", "destination"}});
        else if (random() % 20 == 0)
            sketch.node(grid_letters.substr(at, 1), {{"ford", "yes"}});
        if (at % grid_side + 3 < grid_side && random() % 3 == 0) {
            const auto street = [&](std::size_t from) {
                return std::string{grid_letters.substr(at + from, 2)};
            };
            const std::string kind = random() % 2 == 0 ? "no_straight_on" : "only_straight_on";
            if (is_timed && at % 2 == 0)
                sketch.restriction(
                    {{"restriction:conditional", (kind + " @ (").append(even_hours).append(")")},
                     {"from", street(0)},
                     {"via", street(1).substr(0, 1)},
                     {"to", street(1)}});
            else
                sketch.restriction(kind, street(0), street(1), street(2));
        }
    }
    BuiltMap town = sketch.build(Stage::extracted);
    ContractionPlan plan{seed % 2 == 0 ? 0 : 3, all_metrics_of(town.dataset)};
    if (is_timed && seed % 3 == 0) {
        Calibration calibration{.junction_delay = 2, .kinds = {{index(RoadClass::residential), 0.6}}};
        for (int hour = 0; hour < 24; ++hour) calibration.hours[0][0].push_back(0.5 + hour % 4 * 0.3);
        plan.weights = calibration.weights_for(town.dataset);
    }
    if (seed % 5 == 1) {
        const std::array traffic{SpeedFile::parse("w2,7\nw9,0\nw20,70\nw31,12\nw40,0\n", "traffic")};
        AppliedSpeeds applied = apply_speeds(traffic, town.dataset, std::move(plan.weights));
        plan.weights = std::move(applied.weights);
        plan.traffic = std::move(applied.stored);
    }
    contract_dataset(DatasetWriter{town.dataset.folder()}, town.dataset, plan);
    town.dataset = Dataset::open(town.dataset.folder());
    return town;
}

}  // namespace sidestep
