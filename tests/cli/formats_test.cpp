// Datasets as earlier releases wrote them. Each lies beside the files that it was made from.

#include <doctest/doctest.h>

#include <nlohmann/json.hpp>

#include "tests/cli/program.hpp"

using namespace sidestep;

TEST_CASE("a dataset in format 1 opens whole") {
    const Desk desk;
    std::filesystem::copy(std::filesystem::path{SIDESTEP_CLI_TESTS} / "format-1/dataset", desk / "old");
    const auto route = [&](const std::string& arguments) {
        const Outcome outcome = desk.run("route old 1,0 " + arguments);
        REQUIRE(outcome.code == 0);
        return nlohmann::json::parse(outcome.out)["features"][0]["properties"];
    };
    CHECK(desk.run("verify old").code == 0);
    CHECK(route("1.014,0")["labels"]["toll"] == doctest::Approx(1112).epsilon(0.001));
    CHECK(route("1.014,0 --avoid toll")["distance"] == doctest::Approx(1742).epsilon(0.001));
    const auto tall = route("1.014,0 --avoid toll --vehicle truck");
    CHECK(tall["distance"] == doctest::Approx(2734).epsilon(0.001));
    // 206 s of it at the traffic file's 20 km/h, 103 s beyond, and 64 s on the two streets.
    CHECK(tall["duration"] == doctest::Approx(385).epsilon(0.04));
    // The turn ban by way of the toll road makes this longer than its 1,557 m.
    CHECK(route("1.012,-0.002")["distance"] > 1700);
    CHECK(desk.run("contract old").code == 0);
}
