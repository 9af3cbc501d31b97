#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace sidestep {

struct ScreenPoint {
    float x;
    float y;
};

/// The point between two others that lies farthest from their chord, or `first` if all are within
/// `tolerance`.
std::size_t farthest_between(std::span<const ScreenPoint> points, std::size_t first, std::size_t last,
                             float tolerance);

/// Douglas and Peucker's algorithm on a `line` that is drawn at `points`. It works from left to right, so
/// that it can overwrite the line as it goes.
template <class Point>
void simplify_within(std::vector<Point>& line, std::span<const ScreenPoint> points,
                     std::span<const std::size_t> kept, float tolerance) {
    std::vector<std::size_t> ahead(kept.rbegin(), kept.rend() - 1);
    std::size_t count = 1;
    for (std::size_t last_kept = 0; !ahead.empty();) {
        const std::size_t farthest = farthest_between(points, last_kept, ahead.back(), tolerance);
        if (farthest != last_kept) {
            ahead.push_back(farthest);
        } else {
            last_kept = ahead.back();
            ahead.pop_back();
            line[count++] = line[last_kept];
        }
    }
    line.resize(count);
}

}  // namespace sidestep
