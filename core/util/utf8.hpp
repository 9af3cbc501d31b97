#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace sidestep {

/// Copies `text`, with one U+FFFD for each byte that is not part of a well-formed UTF-8 character.
std::string valid_utf8(std::string_view text);

/// Converts the bytes of a text file, in UTF-8, UTF-16 or Windows-1252, to valid UTF-8 without a byte order
/// mark.
std::string decoded_text(std::string text);
/// Reads a file and returns its `decoded_text`. Throws `Error` if it cannot be read.
std::string read_text_file(const std::filesystem::path& path);

}  // namespace sidestep
