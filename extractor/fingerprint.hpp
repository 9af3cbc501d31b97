#pragma once

#include <string>

#include "extractor/extract.hpp"

namespace sidestep {

class Profile;

/// `source_fingerprint`, for a profile that is already loaded.
std::string fingerprint_of(const ExtractOptions& options, const Profile& profile);

}  // namespace sidestep
