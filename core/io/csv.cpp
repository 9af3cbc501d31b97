#include "core/io/csv.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/util/strings.hpp"

namespace sidestep {

std::string_view without_padding(std::string_view cell, std::string_view also) {
    for (std::size_t size = std::string_view::npos; cell.size() < size;) {
        size = cell.size();
        for (const std::string_view padding : {" ", "\t", "\u00A0", "\uFEFF", "\u200B", "\x1A"}) {
            if (cell.starts_with(padding)) cell.remove_prefix(padding.size());
            if (cell.ends_with(padding)) cell.remove_suffix(padding.size());
        }
        cell.remove_prefix(std::min(cell.find_first_not_of(also), cell.size()));
        cell = cell.substr(0, cell.find_last_not_of(also) + 1);
    }
    return cell;
}

CsvReader::CsvReader(std::string_view text) : text_{text} {
    if (text.size() > 5 && text::iequals(text.substr(0, 4), "sep=") && (text[5] == '\r' || text[5] == '\n')) {
        separator_ = text[4];
        text_.remove_prefix(5);
        return;
    }
    // The comma comes last, because it loses a tie: it may be a decimal comma.
    constexpr std::size_t sampled_rows = 50;
    std::size_t most_alike = 0;
    for (const char separator : {'\t', ';', '|', ','}) {
        CsvReader sample{text.substr(0, 1 << 16), separator};
        std::map<std::size_t, std::size_t> rows_by_width;
        for (std::size_t number = 0; number < sampled_rows; ++number) {
            const auto row = sample.next();
            if (!row || row->cells.size() < 2 || ++rows_by_width[row->cells.size()] <= most_alike) continue;
            most_alike = rows_by_width[row->cells.size()];
            separator_ = separator;
        }
    }
}

std::optional<CsvRow> CsvReader::next() {
    while (!text_.empty()) {
        CsvRow row{line_, {take_cell()}};
        while (text_.starts_with(separator_)) {
            text_.remove_prefix(1);
            row.cells.push_back(take_cell());
        }
        text_.remove_prefix(text_.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, text_.size()));
        ++line_;
        const bool is_comment = row.cells.size() == 1 && row.cells[0].starts_with('#');
        if (!is_comment && !std::ranges::all_of(row.cells, &std::string::empty)) return row;
    }
    return std::nullopt;
}

std::string CsvReader::take_cell() {
    std::string cell;
    if (!take_quoted(cell)) {
        const auto ends_cell = [&](char letter) {
            return letter == separator_ || letter == '\n' || letter == '\r';
        };
        cell.assign(text_.begin(), std::ranges::find_if(text_, ends_cell));
        text_.remove_prefix(cell.size());
    }
    return std::string{without_padding(cell)};
}

/// A quote that is not closed at the end of a cell is taken as text, so that it cannot swallow the rows
/// below.
bool CsvReader::take_quoted(std::string& cell) {
    const std::size_t opening = text_.find_first_not_of(' ');
    if (opening == std::string_view::npos || text_[opening] != '"') return false;
    for (std::size_t at = opening + 1; at < text_.size(); ++at) {
        if (text_[at] != '"' || text_.substr(at).starts_with("\"\"")) {
            cell += text_[at];
            at += text_[at] == '"' ? 1 : 0;
            continue;
        }
        const std::size_t end = std::min(text_.find_first_not_of(' ', at + 1), text_.size());
        if (end < text_.size() && text_[end] != separator_ && text_[end] != '\n' && text_[end] != '\r')
            return false;
        line_ += std::ranges::count(cell, '\n');
        text_.remove_prefix(end);
        return true;
    }
    return false;
}

void append_csv_cell(std::string& out, std::string_view cell) {
    const bool is_formula = cell.find_first_of("=+-@\t\r") == 0 && !number_in_cell(cell);
    // Spreadsheets in many countries split at semicolons.
    const bool needs_quotes = cell.find_first_of(",;\"\t\r\n") != std::string_view::npos;
    if (needs_quotes) out += '"';
    if (is_formula) out += '\'';
    for (const char letter : cell) out.append(letter == '"' ? 2 : 1, letter);
    if (needs_quotes) out += '"';
}

std::optional<double> number_in_cell(std::string_view cell) {
    constexpr std::string_view minus = "\u2212";
    std::string digits =
        cell.starts_with(minus) ? '-' + std::string{cell.substr(minus.size())} : std::string{cell};
    std::ranges::replace(digits, ',', '.');
    const auto number = text::to_number(digits);
    return number && std::isfinite(*number) ? number : std::nullopt;
}

}  // namespace sidestep
