#include "router/api/reply/reply_writer.hpp"

#include "router/api/request/stops.hpp"

namespace sidestep {

WaypointStyle::WaypointStyle(const Options& options)
    : wants_waypoints{!options.flag(skip_waypoints_option)},
      wants_hints{options.flag(generate_hints_option)} {}

void ReplyWriter::waypoint_fields(const Waypoint& waypoint) {
    // The hint is empty, because snapping is as quick as reading a hint would be.
    if (waypoint_style_.wants_hints) key("hint").raw(R"("")");
    name_field(waypoint);
    key("location").coordinate(waypoint.location);
    key("distance").tenths(waypoint.metres);
}

void ReplyWriter::waypoints_field(std::string_view name, std::span<const Waypoint> waypoints) {
    if (!wants_waypoints()) return;
    key(name).array(waypoints, [&](const Waypoint& waypoint) { object([&] { waypoint_fields(waypoint); }); });
}

void ReplyWriter::waypoint_feature(const Waypoint& waypoint, const std::function<void()>& write_properties) {
    if (!wants_waypoints()) return;
    const auto write_point = [&] {
        key("type").text("Point");
        key("coordinates").coordinate(waypoint.location);
    };
    feature([&] { object(write_point); },
            [&] {
                write_properties();
                name_field(waypoint);
                key("distance").tenths(waypoint.metres);
            });
}

void ReplyWriter::warnings_field(std::span<const Warning> warnings) {
    if (warnings.empty()) return;
    key("warnings").array(warnings, [&](const Warning& warning) {
        object([&] {
            key("code").text(warning.code);
            key("message").text(warning.message);
            if (warning.coordinate) key("coordinate").integer(static_cast<std::int64_t>(*warning.coordinate));
        });
    });
}

void ReplyWriter::data_version_field() {
    const std::string& timestamp = query_.catalog().map_timestamp;
    if (!timestamp.empty()) key("data_version").text(timestamp);
}

void ReplyWriter::name_field(const Waypoint& waypoint) {
    const Graph& graph = query_.graph();
    key("name").text(graph[graph[graph[waypoint.road].way].name]);
}

}  // namespace sidestep
