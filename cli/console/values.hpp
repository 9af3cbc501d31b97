#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "core/util/deadline.hpp"

// Quantities as people type and read them. The readers throw `Error`, saying what they expect.

namespace sidestep {

std::uint64_t read_count(std::string_view text, std::uint64_t least, std::uint64_t most);
/// Bytes, or "64M", "1.5 GB", "512Mi": all in powers of 1024.
std::uint64_t read_size(std::string_view text, std::uint64_t least);
/// Seconds, or "500ms", "30s", "2m", "1h".
Seconds read_seconds(std::string_view text);
/// The position of `text` in a list like "text|json".
std::size_t read_choice(std::string_view text, std::string_view choices);

/// "1,234,567"
std::string count_text(std::uint64_t count);
/// "1.5 GiB"
std::string size_text(std::uint64_t bytes);
/// "0.4 s", "12 min 5 s", "3 h 20 min"
std::string time_text(Seconds time);

}  // namespace sidestep
