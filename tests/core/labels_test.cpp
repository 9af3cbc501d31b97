#include <doctest/doctest.h>

#include <algorithm>
#include <random>

#include "core/graph/labels.hpp"

namespace sidestep {
namespace {

bool fits(Dimension dimension, double size, double limit) {
    Size vehicle;
    vehicle[dimension] = size;
    return Filter{Flags{}, vehicle}.permits(Labels::limit(dimension, limit));
}

TEST_CASE("a vehicle at a limit fits, and one above it does not") {
    for (int centimetres = 1; centimetres < 2000; ++centimetres) {
        REQUIRE(fits(Dimension::height, centimetres / 100.0, centimetres / 100.0));
        REQUIRE_FALSE(fits(Dimension::height, centimetres / 100.0 + 0.001, centimetres / 100.0));
    }
    CHECK(fits(Dimension::weight, 7.5, 7.5));
    CHECK(fits(Dimension::length, 18.75, 18.75));
}

TEST_CASE("limits round down and vehicle sizes round up") {
    CHECK_FALSE(fits(Dimension::weight, 9.08, 9.07));
    CHECK_FALSE(fits(Dimension::weight, 500, 400));
    CHECK(fits(Dimension::weight, 100, 400));
    CHECK(Filter{Flags{}, Size{{1e9, 1e9, 1e9, 1e9, 1e9}}}.permits(Labels{}));
}

TEST_CASE("packed labels join and cover as their parts do") {
    std::mt19937 random{1};
    const auto draw = [&] {
        Labels labels{random() % 2 == 0 ? Flags{} : Flags::only(random() % 3 * 63)};
        for (const Dimension dimension : dimensions)
            if (random() % 3 == 0)
                labels = join(labels, Labels::limit(dimension, static_cast<double>(random() % 12 * 10)));
        return labels;
    };
    const auto limit = [](const Labels& labels, Dimension dimension) {
        return labels.limit(dimension).value_or(1e9);
    };
    for (int round = 0; round < 5000; ++round) {
        const Labels a = draw();
        const Labels b = draw();
        bool covers = (a.flags() | b.flags()) == a.flags();
        for (const Dimension dimension : dimensions) {
            REQUIRE(limit(join(a, b), dimension) == std::min(limit(a, dimension), limit(b, dimension)));
            covers = covers && limit(a, dimension) <= limit(b, dimension);
        }
        REQUIRE(join(a, b).flags() == (a.flags() | b.flags()));
        REQUIRE(a.covers(b) == covers);
    }
}

}  // namespace
}  // namespace sidestep
