#include <doctest/doctest.h>

#include <algorithm>
#include <iterator>
#include <random>
#include <set>

#include "dataset/graph/labels.hpp"

namespace sidestep {
namespace {

bool fits(Dimension dimension, double size, double limit) {
    Size vehicle;
    vehicle[dimension] = size;
    return Filter{Flags{}, vehicle}.permits(Labels::limit(dimension, limit));
}

TEST_CASE("a vehicle at a limit fits, and one above it does not") {
    for (int centimetres = 1; centimetres <= 1600; ++centimetres) {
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

TEST_CASE("high limits and sizes keep their values") {
    for (const double tonnes : {80.0, 80.5, 102.5, 120.0, 150.0, 151.0, 300.0, 495.0, 1000.0, 9000.0}) {
        CHECK(Labels::limit(Dimension::weight, tonnes).limit(Dimension::weight) == tonnes);
        CHECK(fits(Dimension::weight, tonnes, tonnes));
        CHECK_FALSE(fits(Dimension::weight, tonnes + 0.01, tonnes));
    }
    CHECK(fits(Dimension::height, 22, 25));
    CHECK(fits(Dimension::length, 110, 120));
    CHECK(Labels::limit(Dimension::weight, 90.72).limit(Dimension::weight) == 90.5);
}

TEST_CASE("flags behave as sets, whether they are common or rare") {
    using Members = std::vector<std::size_t>;
    std::mt19937 random{2};
    const auto draw = [&] {
        constexpr std::array<std::size_t, 8> choices{0, 63, 64, 127, 128, 129, 700, Flags::capacity - 1};
        Flags flags;
        std::set<std::size_t> members;
        for (std::size_t count = random() % 5; count > 0; --count) {
            const Flags copy = flags;
            const Members before{members.begin(), members.end()};
            flags.add(*members.insert(choices[random() % choices.size()]).first);
            REQUIRE(copy.members() == before);
        }
        return std::pair{flags, Members{members.begin(), members.end()}};
    };
    for (int round = 0; round < 5000; ++round) {
        const auto [a, in_a] = draw();
        const auto [b, in_b] = draw();
        Members in_either;
        Members in_both;
        Members in_a_alone;
        std::ranges::set_union(in_a, in_b, std::back_inserter(in_either));
        std::ranges::set_intersection(in_a, in_b, std::back_inserter(in_both));
        std::ranges::set_difference(in_a, in_b, std::back_inserter(in_a_alone));
        REQUIRE((a | b).members() == in_either);
        REQUIRE((a & b).members() == in_both);
        REQUIRE(a.without(b).members() == in_a_alone);
        REQUIRE(a.without(b).any() == !in_a_alone.empty());
        REQUIRE(a.intersects(b) == !in_both.empty());
        REQUIRE(b.includes(a) == in_a_alone.empty());
        REQUIRE((a == b) == (in_a == in_b));
        REQUIRE((a | b).hash() == (b | a).hash());
        REQUIRE(Filter{a, {}}.permits(Labels{b}) == in_both.empty());
        REQUIRE(Filter{a, {}}.includes({b, {}}) == in_a_alone.empty());
    }
}

TEST_CASE("packed labels join and cover as their parts do") {
    std::mt19937 random{1};
    const auto draw = [&] {
        Labels labels{random() % 2 == 0 ? Flags{} : Flags::only(random() % 5 * 63)};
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
