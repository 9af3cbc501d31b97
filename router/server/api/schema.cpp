#include "router/server/api/description.hpp"

namespace sidestep {
namespace {

std::vector<Schema> route_schemas() {
    // clang-format off
    return {
        {"Waypoint", "", {
            {"hint?", "string", "Empty. Absent with `generate_hints=false`."},
            {"distance", "number", "Metres from the coordinate."},
            {"name", "string", "Of the road."},
            {"location", "number[]", "Longitude and latitude on the road."}}},
        {"Travel", "", {
            {"weight", "number", "What the search minimised."},
            {"duration", "number", "Seconds."},
            {"distance", "number", "Metres."}}},
        {"Route", "Travel", {
            {"geometry?", "any", "An encoded polyline or a GeoJSON LineString. Absent with `overview=false` or `by_legs`."},
            {"legs", "Leg[]", "From each waypoint to the next."},
            {"voiceLocale?", "string", "With `voice_instructions`: the language to speak in."},
            {"weight_name", "string", "`duration`, `routability` or `distance`."},
            {"departure?", "string", "With a time: when it begins, in ISO 8601 with the offset of its place."},
            {"arrival?", "string", "With a time: when it ends, likewise."},
            {"service_time?", "number", "Seconds at the stops between its ends, which `duration` leaves out."},
            {"labels", "number{}", "Metres on each label that it meets; 0 for one met only at a point."},
            {"countries", "number{}", "Metres in each country, by ISO 3166-1 code, in the order of travel."}}},
        {"Leg", "Travel", {
            {"geometry?", "any", "With `overview=by_legs`."},
            {"steps", "Step[]", "Empty without `steps=true`."},
            {"summary", "string", "Its main roads. Empty without `steps=true`."},
            {"departure?", "string", "With a time: when it begins, as for a route."},
            {"arrival?", "string", "With a time: when it ends."},
            {"annotation?", "Annotation", "With `annotations`."}}},
        {"Annotation", "", {
            {"metadata?", "object", "`datasource_names`, which `datasources` counts into."},
            {"datasources?", "integer[]", "0 for the profile, or else the traffic file that set the speed."},
            {"weight?", "number[]", "Of each segment, without turns."},
            {"nodes?", "integer[]", "The OpenStreetMap ids of the segments' ends."},
            {"distance?", "number[]", "Metres."},
            {"duration?", "number[]", "Seconds, without turns."},
            {"speed?", "number[]", "Metres a second."},
            {"labels?", "string[][]", "The labels of each segment."},
            {"ways?", "integer[]", "OpenStreetMap way ids, or 0 across a square."},
            {"maxspeed?", "object[]", "`speed` and `unit`, or `none`, or `unknown`."},
            {"road_class?", "string[]", "Such as `primary`, `motorway_link` or `ferry`."},
            {"congestion?", "string[]", "Always `unknown`. MapLibre Navigation asks for it."}}},
        {"Step", "Travel", {
            {"geometry", "any", "An encoded polyline or a GeoJSON LineString."},
            {"maneuver", "Maneuver", "What begins it."},
            {"ref?", "string", "The road's number."},
            {"pronunciation?", "string", "Of the name."},
            {"destinations?", "string", "As on the signs."},
            {"exits?", "string", "The exit's number."},
            {"rotary_name?", "string", "Of a named roundabout."},
            {"rotary_pronunciation?", "string", "Of that name."},
            {"mode", "string", "`driving`, `cycling`, `walking`, `ferry`, `train` or `pushing bike`."},
            {"driving_side", "string", "`left` or `right`."},
            {"name", "string", "Of the road."},
            {"intersections", "Intersection[]", "That of the maneuver, then those that it passes."},
            {"voiceInstructions?", "VoiceInstruction[]", "What to say of the next maneuver, in order."},
            {"bannerInstructions?", "BannerInstruction[]", "What to show of the next maneuver, in order."}}},
        {"Maneuver", "", {
            {"instruction?", "string", "A sentence, with `instructions`, voice or banners."},
            {"exit?", "integer", "Which exit of a roundabout to take, from 1."},
            {"bearing_after", "integer", "Degrees clockwise from north."},
            {"bearing_before", "integer", "Degrees clockwise from north."},
            {"location", "number[]", "Longitude and latitude."},
            {"modifier?", "string", "The direction. Only `depart` and `arrive` may lack one."},
            {"type", "string", "Such as `turn`, `fork` or `roundabout`."}}},
        {"Intersection", "", {
            {"lanes?", "Lane[]", "The turn lanes before it, from left to right."},
            {"classes?", "string[]", "`toll`, `motorway`, `ferry`, `restricted` or `tunnel`, of the road taken."},
            {"out?", "integer", "Which of `bearings` the route leaves by."},
            {"in?", "integer", "Which of `bearings` the route comes from."},
            {"entry", "boolean[]", "Whether the request may enter each road."},
            {"bearings", "integer[]", "Of each road, away from here."},
            {"location", "number[]", "Longitude and latitude."}}},
    };
    // clang-format on
}

std::vector<Schema> navigation_schemas() {
    // clang-format off
    return {
        {"Lane", "", {
            {"valid", "boolean", "Whether the route can be followed from it."},
            {"indications", "string[]", "Its arrows, such as `left` or `straight`."}}},
        {"VoiceInstruction", "", {
            {"distanceAlongGeometry", "number", "Metres before the step's end at which to say it."},
            {"announcement", "string", "Plain text."},
            {"ssmlAnnouncement", "string", "The same in SSML."}}},
        {"BannerInstruction", "", {
            {"distanceAlongGeometry", "number", "Metres before the step's end from which to show it."},
            {"primary", "Banner", "The maneuver."},
            {"secondary?", "Banner", "The places on its signs."},
            {"sub?", "Banner", "Its lanes, or else a maneuver that follows at once."}}},
        {"Banner", "", {
            {"text", "string", "A road, a destination or a sentence."},
            {"components", "object[]", "One of the type `text`, or one of the type `lane` for each lane."},
            {"type?", "string", "As in `Maneuver`."},
            {"modifier?", "string", "As in `Maneuver`."},
            {"degrees?", "integer", "How far round a roundabout; 180 is straight across."},
            {"driving_side?", "string", "`left` or `right`."}}},
    };
    // clang-format on
}

std::vector<Schema> info_schemas() {
    // clang-format off
    return {
        {"Info", "", {
            {"code", "string", "`Ok`."},
            {"version", "string", "Of the server."},
            {"attribution", "string", "To show wherever the data is shown."},
            {"attribution_url", "string", "What the attribution links to."},
            {"services", "string[]", "The first part of a request's path."},
            {"languages", "string[]", "What `language` takes."},
            {"limits", "integer{}", "The most that one request may ask for."},
            {"datasets", "Dataset[]", "In the order in which they were given."}}},
        {"Dataset", "", {
            {"map", "string", "The map's file name."},
            {"data_version?", "string", "The map's timestamp."},
            {"checksum", "string", "Changes whenever the dataset does."},
            {"profile", "string", "The profile's name."},
            {"mode", "string", "`driving`, `cycling` or `walking`."},
            {"bounds", "number[]", "West, south, east, north."},
            {"labels", "Label[]", "What a request may avoid, allow or discourage."},
            {"metrics", "string[]", "The prepared ones, which `metric` takes beside `fastest`."},
            {"vehicles", "Vehicle[]", "Those that are served from this dataset."},
            {"traffic", "SpeedFile[]", "The files of `serve --speeds`."},
            {"example?", "number[][]", "Two coordinates with a route between them."}}},
        {"SpeedFile", "", {
            {"name", "string", "With its folder only if another file has the same name."},
            {"rows", "integer", "Of its last good text, which is the one in use."},
            {"matched", "integer", "The rows that name a road of this dataset."},
            {"age?", "number", "Seconds since that text was written."},
            {"lapsed", "boolean", "Whether it is so old that only its closures and dated rows count."},
            {"error?", "string", "Why the file is refused as it is now."}}},
        {"Label", "", {
            {"name", "string", "As requests spell it."},
            {"description", "string", "In plain words."},
            {"open_at_ends", "boolean", "Where it is avoided by default, it may still begin or end a route."}}},
        {"Vehicle", "", {
            {"name", "string", "As the URL spells it."},
            {"aliases", "string[]", "Other names for it."},
            {"avoids", "string[]", "The labels that it avoids unless `allow` lifts them."},
            {"discourages", "number{}", "The factor on each label that it discourages by default."},
            {"metric", "string", "What it minimises by default."},
            {"hazmat", "boolean", "Whether it carries dangerous goods by default."},
            {"trailer", "boolean", "Whether it pulls a trailer by default."},
            {"size", "number{}", "Its defaults, by option. 0 fits everywhere."}}},
    };
    // clang-format on
}

}  // namespace

std::vector<Schema> shared_schemas() {
    // clang-format off
    std::vector<Schema> schemas{
        {"Reply", "", {
            {"code", "string", "`Ok`."},
            {"warnings?", "Warning[]", "What is probably not as it was meant."},
            {"data_version?", "string", "The map's timestamp."}}},
        {"Warning", "", {
            {"code", "string", "Such as `ImplausibleSize` or `FarFromRoad`."},
            {"message", "string", "The cause and the cure."},
            {"coordinate?", "integer", "The index of the coordinate that is to blame."},
            {"distance?", "number", "The metres of a `MovedStop` from its road, or across a `TraceGap`."}}},
        {"Error", "", {
            {"code", "string", "Such as `InvalidValue` or `NoRoute`."},
            {"message", "string", "The cause and the cure."},
            {"coordinates?", "integer[]", "The indices of the coordinates that cause it."},
            {"blocked_by?", "string[]", "With `NoRoute`: a smallest set of rules whose lifting gives a route."}}},
        {"FeatureCollection", "", {
            {"type", "string", "`FeatureCollection`."},
            {"warnings?", "Warning[]", "What is probably not as it was meant."},
            {"features", "Feature[]", "Lines or areas first, then points."}}},
        {"Feature", "", {
            {"type", "string", "`Feature`."},
            {"geometry", "object?", "GeoJSON."},
            {"properties", "object", "The members that it has in the `.json` form."}}},
    };
    // clang-format on
    for (const auto& group : {route_schemas(), navigation_schemas(), info_schemas()})
        schemas.insert(schemas.end(), group.begin(), group.end());
    return schemas;
}

}  // namespace sidestep
