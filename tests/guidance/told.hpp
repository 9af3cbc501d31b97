#pragma once

#include <string>
#include <string_view>

#include "tests/support/town.hpp"

namespace sidestep {

/// The steps from the first of two marks to the second, without `arrive`, as in
/// "depart: High Street | turn left at b: Mill Lane".
std::string told(const Town& town, std::string_view marks, std::string_view options = "");

/// The tags of a road of one kind, which has a name unless that is empty.
SketchTags road(const std::string& highway, const std::string& name = "", SketchTags more = {});
SketchTags one_way(const std::string& highway, const std::string& name = "", SketchTags more = {});

}  // namespace sidestep
