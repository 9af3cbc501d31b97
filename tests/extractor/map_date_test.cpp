#include <doctest/doctest.h>
#include <osmium/builder/attr.hpp>
#include <osmium/io/pbf_output.hpp>

#include "tests/extractor/drawn.hpp"

namespace sidestep {
namespace {

constexpr const char* closure_of_2019 = "no @ (2019 Mar 01-2019 Jun 30)";

bool is_reopened(const std::filesystem::path& map) {
    return may_drive(build_map({map}, Stage::extracted), "ab");
}

TEST_CASE("an XML map's date is in its header or on its ways, or else it is the file's") {
    const TemporaryFolder folder;
    const auto file_with = [&](const std::string& from, const std::string& to) {
        std::string xml = Sketch{"a b"}.way("ab", {{"access:conditional", closure_of_2019}}).to_xml();
        return folder.write("map.osm", xml.replace(xml.find(from), from.size(), to));
    };
    for (const std::string day : {"2019-06-30", "2019-07-10"}) {
        const std::string time = '"' + day + "T12:00:00Z\" ";
        const bool has_ended = day > "2019-07";
        CHECK(is_reopened(file_with("<osm ", "<osm timestamp=" + time)) == has_ended);
        CHECK(is_reopened(file_with("<node ", "<meta osm_base=" + time + "/><node ")) == has_ended);
        CHECK(is_reopened(file_with("<way ", "<way timestamp=" + time)) == has_ended);
    }
    const auto undated = file_with("<way ", R"(<way timestamp="soon" )");
    CHECK(is_reopened(undated));
    std::filesystem::last_write_time(undated, std::chrono::file_clock::from_sys(std::chrono::sys_seconds{
                                                  std::chrono::sys_days{std::chrono::year{2019} / 5 / 1}}));
    CHECK_FALSE(is_reopened(undated));
}

TEST_CASE("a PBF map's date is in its header, or else on its ways") {
    const auto is_reopened_with = [](const char* in_header, const char* on_way) {
        using namespace osmium::builder::attr;
        osmium::memory::Buffer buffer{1024};
        osmium::builder::add_node(buffer, _id('a'), _location(1.0, 0.0));
        osmium::builder::add_node(buffer, _id('b'), _location(1.001, 0.0));
        osmium::builder::add_way(buffer, _id(1), _timestamp(on_way), _nodes({'a', 'b'}),
                                 _tag("highway", "residential"), _tag("access:conditional", closure_of_2019));
        const TemporaryFolder folder;
        osmium::io::Header header;
        header.set("osmosis_replication_timestamp", in_header);
        osmium::io::Writer writer{(folder.path() / "map.osm.pbf").string(), header};
        writer(std::move(buffer));
        writer.close();
        return is_reopened(folder.path() / "map.osm.pbf");
    };
    CHECK(is_reopened_with("2020-01-01T00:00:00Z", "2019-02-01T00:00:00Z"));
    CHECK_FALSE(is_reopened_with("2019-05-01T00:00:00Z", "2019-02-01T00:00:00Z"));
    CHECK(is_reopened_with("", "2020-01-01T00:00:00Z"));
    CHECK_FALSE(is_reopened_with("", "2019-02-01T00:00:00Z"));
}

}  // namespace
}  // namespace sidestep
