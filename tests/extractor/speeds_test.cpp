#include <doctest/doctest.h>
#include <fmt/core.h>

#include "base/util/text_file.hpp"
#include "dataset/graph/graph_check.hpp"
#include "router/weights/traffic/speeds.hpp"
#include "tests/extractor/drawn.hpp"

namespace sidestep {
namespace {

/// The rows of a file as "1>2@30", or its error.
std::string rows_in(std::string_view bytes) {
    const TemporaryFolder folder;
    std::string rows;
    const std::string error = error_from([&] {
        const SpeedFile file = read_speed_files(std::array{folder.write("speeds.csv", bytes)}).front();
        for (const SpeedRow& row : file.rows)
            rows += fmt::format("{}{}>{}@{:g}", rows.empty() ? "" : " ", row.from, row.to, row.speed);
    });
    return error == "no error" ? rows : error;
}

std::string speed_row(std::string_view letters, double speed) {
    return fmt::format("{},{},{}\n", int{letters[0]}, int{letters[1]}, speed);
}

AppliedSpeeds speeds_on(const BuiltMap& map, const std::string& rows) {
    AppliedSpeeds speeds = apply_speeds(std::array{SpeedFile::parse(rows, "speeds.csv")}, map.dataset);
    check_invariants(speeds.weights[0].applied_to(map.dataset.graph()), map.dataset.catalog());
    return speeds;
}

}  // namespace

TEST_CASE("a traffic file reads the same however it was saved") {
    for (const char* text : {
             "1,2,30.5\n3,-4,0",
             "\uFEFF1,2,30.5\r\n3,-4,0\r\n\r\n",
             "1,2,30.5\r3,-4,0\r",
             "sep=;\nTraffic in 2024;;\n;;\nvon;nach;km/h\n1;2;30,5\n3;-4;0\n",
             "1\t2\t30.5\n# closed\n3\t-4\t0\n",
             "  1  2  30.5\n3 -4 0\n",
             "\"1\", \"2\", \"30,5\"\n'3','-4','0'\n",
             "1,2,30.5,8.4,\"road works, A1\"\n3,-4,0,,\n",
             "1.0,2.0,3.05e1\n3.0,-4.0,0.0\n",
             ",a,b,speed\n0,1,2,30.5\n1,3,-4,0\n",
             "Speed (km/h),To node,From node\n30.5,2,1\n0,-4,3\n",
             "a,b,kph\n1,2,30.5\na,b,kph\n3,-4,0\n",
             "1,2,30.5,8.4\n3,-4,50,0\n",
             "from,to,speed,note\n1,2,30.5,\"works\nuntil May\"\n3,-4,0,Br\xFC\x80\n",
             "from,to,speed,closed\n1,2,30.5,no\n3,-4,50,1\n5,6,,0\n",
             "source,to_node,from_node,maxspeed,current_speed,vehicle\na,2,1,50,30.5,\na,-4,3,50,0,all\n",
             "from to speed\n1 2 30,5\n3 -4 0\n",
         }) {
        CAPTURE(text);
        CHECK(rows_in(text) == "1>2@30.5 3>-4@0");
    }
    using namespace std::string_view_literals;
    CHECK(rows_in("\xFF\xFE"
                  "1\0,\0"
                  "2\0,\0"
                  "9\0"sv) == "1>2@9");
    CHECK(rows_in("u,v,speed_mph\n1,2,10") == "1>2@16.0934");
    CHECK(rows_in("node_a,node_b,mph\n1,2,10") == "1>2@16.0934");
    CHECK(rows_in("way,dir,speed\n7,backward,0") == rows_in("way,direction,speed\n7,backward,0"));
    CHECK(rows_in("way,node_a,node_b,speed\n7,1,2,0") == "1>2@0");
    CHECK(rows_in("from,to,speed,direction\n1,2,0,both\n3,4,9,") == "1>2@0 2>1@0 3>4@9");
    CHECK(rows_in("from,to,closed\n1,2,1\n3,4,0") == "1>2@0");
    CHECK(rows_in("from_node,to_node,speed\n").empty());
}

TEST_CASE("a speed is in the unit that the file names, or is refused") {
    for (const std::string heading : {"miles per hour", "speed_mph_mean", "SpeedMPH"})
        CHECK(rows_in("from,to," + heading + "\n1,2,10") == "1>2@16.0934");
    CHECK(rows_in("# from,to,mph\n1,2,10") == "1>2@16.0934");
    CHECK(rows_in("from,to,speed (knots)\n1,2,10") == "1>2@18.52");
    CHECK(rows_in("from,to,speed,unit\n1,2,10,m/s\n3,4,10,") == "1>2@36 3>4@10");
    for (const std::string heading : {"speed_factor", "speed (%)", "speed (ft/s)", "travel_time", "ms", "c"})
        CHECK_MESSAGE(mentions(rows_in("from,to," + heading + "\n1,2,10"), heading), heading);
}

TEST_CASE("a column that would limit a row is refused, and any other is named") {
    for (const std::string heading : {"vehicle", "weekday", "hour"})
        CHECK(mentions(rows_in("from,to,speed," + heading + "\n1,2,0,x"), "line 2: the column \"" + heading));
    CHECK(SpeedFile::parse("from,to,speed,note,Quelle\n1,2,0,a,b", "").unused_columns ==
          std::vector<std::string>{"Quelle", "note"});
    CHECK(SpeedFile::parse("1,2,30,8.4", "").unused_columns == std::vector<std::string>{"column 4"});
}

TEST_CASE("a row's times are read as people write them, or refused") {
    const auto hours_of = [](const std::string& names, const std::string& cells) {
        const SpeedFile file =
            SpeedFile::parse(fmt::format("way;km/h;{}\n7;0;{}", names, cells), "works.csv");
        const auto [from, until] = file.validities.at(file.rows.at(0).validity);
        return (until.value().local - from.value().local) / std::chrono::hours{1};
    };
    for (const std::string names : {"valid_from;valid_until", "Start;End", "ValidFrom;valid_to"})
        CHECK(hours_of(names, "2027-03-01T22:00;2027-03-02 05:00") == 7);
    CHECK(hours_of("start;end", "01.03.2027 22:00;2.3.2027 5:00") == 7);
    CHECK(hours_of("start;end", "2027-03-01;2027-03-02") == 48);
    CHECK(hours_of("start;end", "2027-03-01;2027-03-02T00:00") == 24);
    CHECK(rows_in("start,end,speed\n1,2,30") == "1>2@30");
    CHECK(mentions(rows_in("way,km/h,start\n7,0,01/03/2027 22:00"),
                   "line 2: \"01/03/2027 22:00\" is not a time, or can be read two ways"));
    CHECK(mentions(rows_in("way,km/h,start\n7,0,22:00"), "is not a time"));
    CHECK(mentions(rows_in("way,km/h,start,end\n7,0,2027-03-01T22:00,2027-03-01T05:00"),
                   "not after its start"));
}

TEST_CASE("text that is no table of speeds is refused") {
    using namespace std::string_view_literals;
    for (const std::string_view text :
         {""sv, "\n\n"sv, "<html>\n</html>"sv, "No route from server to speed service"sv, "# Traffic\n"sv,
          R"({"error": "from, to, speed"})"sv, "from,to,speed\nTimeout"sv, "1,2,0\n\0\0\0\0\n3,4,0\n"sv})
        CHECK_MESSAGE(mentions(rows_in(text), "speeds.csv"), text);
}

TEST_CASE("a row that cannot be read is refused by its line") {
    CHECK(mentions(rows_in("1,2,3\r\n1.23457E+11,2,3"),
                   "speeds.csv, line 2: the node id 1.23457E+11 has been rounded"));
    CHECK(mentions(rows_in("1.5,2,3"), "\"1.5\" is not a node id"));
    CHECK(mentions(rows_in("1,2,3\nx,y,z"), "line 2: \"x\" is not a node id"));
    CHECK(mentions(rows_in("1,2"), "too few columns"));
    for (const char* text : {"from,to,speed\n1,2,0,5", "from,to,speed,note\n1,2,0,5,"})
        CHECK(mentions(rows_in(text), "line 2: it has more than the header's"));
    CHECK(mentions(rows_in("way/7,0,5"), "line 1"));
    CHECK(mentions(rows_in("1,2,3\n#N/A,4,0"), "line 2"));
    for (const char* row : {"1,2,", "1,2,-5", "1,2,nan", "1,2,fast", "1,2,1e9"})
        CHECK(mentions(rows_in(row), "is not a speed"));
    CHECK(
        mentions(error_from([] { read_text_file("no-such.csv"); }), "cannot read no-such.csv: No such file"));
}

TEST_CASE("a speed changes its own segment and direction, and the last row counts") {
    const auto map = extracted(Sketch{"a b c d"}.way("abcd", {{"highway", "service"}, {"service", "alley"}}));
    const Graph& before = map.dataset.graph();
    const AppliedSpeeds speeds = speeds_on(map, speed_row("bc", 0) + speed_row("bc", 3.6));
    const Graph after = speeds.weights[0].applied_to(before);
    const NodeId node = node_along(map, "abcd");
    CHECK(after[reversed(node)].cost == before[reversed(node)].cost);
    CHECK(after.cost_between(node, 0, 20'000) == before.cost_between(node, 0, 20'000));
    const Cost slowed = after.cost_between(node, 20'000, 40'000);
    CHECK(map.dataset.catalog().to_seconds(slowed.duration) == doctest::Approx(200).epsilon(0.001));
    CHECK(1.0 * slowed.weight / slowed.duration ==
          doctest::Approx(1.0 * before[node].cost.weight / before[node].cost.duration));
    CHECK(slowed.weight > slowed.duration);
    CHECK(speeds.report.files[0].unmatched_rows == 0);
}

TEST_CASE("a speed of 0 closes a segment, in the copies of its road too") {
    const auto map = extracted(
        Sketch{"a b c d e"}.way("ab").way("bcd").way("de").restriction("no_straight_on", "ab", "bcd", "de"));
    const AppliedSpeeds speeds = speeds_on(map, speed_row("cd", 0));
    const Graph graph = speeds.weights[0].applied_to(map.dataset.graph());
    REQUIRE(graph.copied.size() == 1);
    graph.for_node_and_copies(node_along(map, "bcd"), [&](NodeId node) {
        CHECK_FALSE(graph[node].cost.is_finite());
        CHECK(graph.cost_between(node, 0, 10'000).is_finite());
    });
    CHECK(speeds.report.closed_segments == 1);
}

TEST_CASE("rows that match no road are reported, and open no one-way") {
    const auto map = extracted(Sketch{"a b c"}.way("abc", one_way));
    const AppliedSpeeds speeds =
        speeds_on(map, speed_row("ab", 9) + speed_row("ba", 9) + speed_row("ac", 9) + "1,2,9\n");
    CHECK(speeds.weights[0].node_weights[index(node_along(map, "cba"))].weight == unreachable);
    CHECK(speeds.report.segments == 1);
    CHECK(speeds.report.files[0].unmatched_rows == 3);
    CHECK(mentions(speeds.report.to_text(), "line 2: 98 to 97\n  line 3: 97 to 99\n  line 4: 1 to 2\n"));
}

}  // namespace sidestep
