#include "router/replies/reply_writer.hpp"

namespace sidestep {

void ReplyWriter::waypoint_fields(const SnappedLocation& waypoint) {
    // The hint is empty, because snapping is as quick as reading a hint would be.
    if (style_.wants_hints) key("hint").raw(R"("")");
    key("name").text(waypoint.name);
    key("location").coordinate(waypoint.location);
    key("distance").tenths(waypoint.distance);
}

void ReplyWriter::waypoints_field(std::string_view name, std::span<const SnappedLocation> waypoints) {
    if (!wants_waypoints()) return;
    key(name).array(waypoints,
                    [&](const SnappedLocation& waypoint) { object([&] { waypoint_fields(waypoint); }); });
}

void ReplyWriter::waypoint_feature(const SnappedLocation& waypoint,
                                   const std::function<void()>& write_properties) {
    if (!wants_waypoints()) return;
    const auto write_point = [&] {
        key("type").text("Point");
        key("coordinates").coordinate(waypoint.location);
    };
    feature([&] { object(write_point); },
            [&] {
                write_properties();
                key("name").text(waypoint.name);
                key("distance").tenths(waypoint.distance);
            });
}

void ReplyWriter::closing_fields() {
    warnings_field();
    if (!result_.data_version.empty()) key("data_version").text(result_.data_version);
}

void ReplyWriter::warnings_field() {
    if (style_.warnings.empty() && result_.warnings.empty()) return;
    key("warnings").array([&] {
        for (const auto* warnings : {&style_.warnings, &result_.warnings})
            for (const Warning& warning : *warnings)
                object([&] {
                    key("code").text(warning.code);
                    key("message").text(warning.message);
                    if (warning.coordinate)
                        key("coordinate").integer(static_cast<std::int64_t>(*warning.coordinate));
                    if (warning.distance) key("distance").tenths(*warning.distance);
                });
    });
}

}  // namespace sidestep
