#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace sidestep {

/// The length of the well-formed UTF-8 character that begins `text`, which is not empty, or 0.
std::size_t utf8_character_size(std::string_view text) noexcept;

/// `text`, with U+FFFD for each byte that is not UTF-8.
std::string valid_utf8(std::string_view text);

/// The start of `text`, fit for one line of a terminal or a log.
std::string printable(std::string_view text);

/// What a person saved, in UTF-8 or UTF-16, as valid UTF-8 without a byte order mark.
std::string decoded_text(std::string text);
/// The `decoded_text` of a file. Throws `Error`.
std::string read_text_file(const std::filesystem::path& path);

}  // namespace sidestep
