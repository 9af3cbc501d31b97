#include <doctest/doctest.h>

#include "extractor/resources.hpp"
#include "tests/extractor/drawn.hpp"

namespace sidestep {
namespace {

constexpr std::uint64_t one_gibibyte = 1 << 30;
constexpr WayCounts planet_counts{.ways = 200'000'000, .refs = 2'800'000'000};

struct RecordedProgress : Progress {
    void note(std::string_view message) override { notes += message; }
    void warn(std::string_view message) override { warnings += message; }

    std::string notes;
    std::string warnings;
};

RecordedProgress announced(std::uint64_t pbf_gibibytes, Resources resources) {
    RecordedProgress progress;
    announce_needs(pbf_gibibytes * one_gibibyte, resources, progress);
    return progress;
}

}  // namespace

TEST_CASE("the need for disk is announced, and a machine that looks too small gets a warning") {
    const auto ample = announced(80, {.memory = 64 * one_gibibyte, .free_disk = 500 * one_gibibyte});
    CHECK(mentions(ample.notes, "Disk needed"));
    CHECK(mentions(ample.notes, "500.0 GiB are free"));
    CHECK(ample.warnings.empty());
    CHECK(mentions(announced(80, {.memory = 16 * one_gibibyte}).warnings, "there are 16.0 GiB"));
    CHECK(mentions(announced(80, {.free_disk = 20 * one_gibibyte}).warnings, "20.0 GiB are free"));
    CHECK_FALSE(mentions(announced(80, {}).notes, "free"));
}

TEST_CASE("once the ways are counted, a small disk gets a warning and a far too small one a refusal") {
    const auto warnings_with = [](std::uint64_t gibibytes, bool uses_scratch_file) {
        RecordedProgress progress;
        check_disk(planet_counts, uses_scratch_file, {.free_disk = gibibytes * one_gibibyte}, progress);
        return progress.warnings;
    };
    CHECK(warnings_with(200, true).empty());
    CHECK(mentions(warnings_with(30, false), "make room"));
    CHECK(mentions(error_from([&] { warnings_with(30, true); }), "30.0 GiB are free"));
    CHECK(mentions(error_from([&] { warnings_with(10, false); }), "10.0 GiB are free"));
}

TEST_CASE("locations go to disk only where memory is short") {
    CHECK(needs_scratch_file(planet_counts, {.memory = 64 * one_gibibyte}));
    CHECK_FALSE(needs_scratch_file(planet_counts, {.memory = 128 * one_gibibyte}));
}

}  // namespace sidestep
