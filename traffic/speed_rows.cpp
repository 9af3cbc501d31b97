#include "traffic/speed_rows.hpp"

#include <algorithm>
#include <cctype>
#include <optional>
#include <string>

#include "core/io/csv.hpp"
#include "core/util/error.hpp"
#include "core/util/strings.hpp"

namespace sidestep {
namespace {

using Cells = std::vector<std::string_view>;

std::string_view trimmed_cell(std::string_view cell) { return without_padding(cell, "\"'"); }

/// Finds a line's separator: the first candidate outside quotes, so that "1;2;30,5" has a decimal comma.
char separator_of(std::string_view line) {
    bool is_quoted = false;
    for (const char letter : line.substr(line.find_first_not_of(" \t"))) {
        is_quoted ^= letter == '"';
        if (!is_quoted && (letter == ',' || letter == ';' || letter == '\t' || letter == '|')) return letter;
    }
    return ' ';
}

void split_into_cells(std::string_view line, Cells& cells) {
    const char separator = separator_of(line);
    cells.clear();
    bool is_quoted = false;
    for (std::size_t start = 0, at = 0; at <= line.size(); ++at) {
        if (at < line.size()) is_quoted ^= line[at] == '"';
        if (at < line.size() && (is_quoted || line[at] != separator)) continue;
        if (at > start || separator != ' ') cells.push_back(trimmed_cell(line.substr(start, at - start)));
        start = at + 1;
    }
}

/// Overpass Turbo writes way/123, and osmium and JOSM write w123. `kind` is "node" or "way".
std::optional<OsmId> prefixed_id_in_cell(std::string_view cell, std::string_view kind) {
    for (const std::string& prefix :
         {std::string{kind} + '/', std::string{kind} + ' ', std::string{kind.front()}})
        if (text::iequals(cell.substr(0, prefix.size()), prefix))
            if (const auto id = text::parse<OsmId>(cell.substr(prefix.size()))) return id;
    return std::nullopt;
}

OsmId id_in_cell(std::string_view cell, std::string_view kind) {
    auto id = prefixed_id_in_cell(cell, kind);
    // Tools that hold ids as real numbers write 123.0, which has lost nothing.
    if (!id) id = text::parse<OsmId>(cell.substr(0, cell.size() - (cell.ends_with(".0") ? 2 : 0)));
    if (id && *id > SpeedRow::backwards) return *id;
    if (number_in_cell(cell) && cell.find_first_of("eE") != std::string_view::npos)
        throw Error{"the {} id {} has been rounded, as spreadsheets do; export ids with all their digits",
                    kind, text::printable(cell)};
    throw Error{
        "\"{}\" is not a {} id, which is a whole number; a row is from_node,to_node,km/h or way/ID,km/h",
        text::printable(cell), kind};
}

OsmId direction_in_cell(std::string_view cell) {
    if (text::is_one_of(cell, {"", "both"})) return SpeedRow::both_ways;
    if (text::iequals(cell, "forward")) return SpeedRow::forwards;
    if (text::iequals(cell, "backward")) return SpeedRow::backwards;
    throw Error{"\"{}\" is not a way's direction; give forward, backward or both", text::printable(cell)};
}

double speed_in_cell(std::string_view cell) {
    const double speed = number_in_cell(cell).value_or(-1);
    if (speed >= 0 && speed <= SpeedRow::max_kmh) return speed;
    throw Error{"\"{}\" is not a speed; give km/h from 0 to {}, where 0 closes the road",
                text::printable(cell), SpeedRow::max_kmh};
}

/// A heading in lower case, with `_` at both ends and for each other sign, so that words can be found in it.
std::string searchable_heading(std::string_view cell) {
    std::string name = "_";
    for (const unsigned char letter : cell)
        name += static_cast<char>(std::isalpha(letter) ? std::tolower(letter) : '_');
    return name + '_';
}

bool heading_has(std::string_view cell, std::initializer_list<std::string_view> words) {
    const std::string name = searchable_heading(cell);
    return std::ranges::any_of(words, [&](std::string_view word) { return name.find(word) != name.npos; });
}

double kmh_per_unit_of(std::string_view heading) {
    if (heading_has(heading, {"_m_s_", "_mps_", "_ms_"})) return 3.6;
    return heading_has(heading, {"mph", "_mi_h"}) && !heading_has(heading, {"kmph"}) ? 1.609344 : 1;
}

/// The positions of the columns, and the factor that converts the speed column to km/h.
struct SpeedColumns {
    static constexpr std::size_t absent = std::string_view::npos;

    std::size_t from = 0;
    std::size_t to = 1;
    std::size_t speed = 2;
    std::size_t way = absent;
    std::size_t direction = absent;
    double to_kmh = 1;

    /// Finds the columns by their names, or returns nothing unless `header` names a speed, and two nodes or a
    /// way.
    static std::optional<SpeedColumns> named_by(const Cells& header) {
        const auto find = [&](std::initializer_list<std::string_view> words) {
            for (const std::string_view word : words)
                for (std::size_t column = 0; column < header.size(); ++column)
                    if (heading_has(header[column], {word})) return column;
            return absent;
        };
        SpeedColumns columns{find({"_from", "_start_node", "_startnode", "_source_", "_u_"}),
                             find({"_to_", "_tonode", "_toid", "_end_node", "_endnode", "_target_", "_v_"}),
                             find({"_speed", "_km_h", "_kmh", "_kph", "_mph", "_m_s_"}),
                             find({"_way_", "_wayid_", "_osm_id_", "_osmid_"}),
                             find({"_direction_", "_dir_"})};
        if (columns.from == absent || columns.to == absent || columns.from == columns.to)
            columns.from = columns.to = absent;
        if (columns.speed == absent || (columns.from == absent && columns.way == absent)) return std::nullopt;
        if (columns.from == absent) columns.take_two_nodes_of(header);
        for (std::size_t other = 0; other < header.size(); ++other)
            if (other != columns.speed &&
                heading_has(header[other], {"_speed", "_km_h", "_kmh", "_kph", "_mph"}))
                throw Error{R"(both "{}" and "{}" could be the speed; remove or rename one)",
                            text::printable(header[std::min(other, columns.speed)]),
                            text::printable(header[std::max(other, columns.speed)])};
        columns.to_kmh = kmh_per_unit_of(header[columns.speed]);
        return columns;
    }

    /// Columns such as `node_a` and `node_b` narrow a row to one segment of its way.
    void take_two_nodes_of(const Cells& header) {
        std::vector<std::size_t> nodes;
        for (std::size_t column = 0; column < header.size(); ++column)
            if (heading_has(header[column], {"_node_"})) nodes.push_back(column);
        if (nodes.size() != 2) return;
        from = nodes[0];
        to = nodes[1];
    }

    std::size_t needed() const { return std::max(from == absent ? way : std::max(from, to), speed) + 1; }

    /// Where a row has both nodes and a way, the nodes count, because they say more.
    SpeedRow read(const Cells& cells, std::uint32_t line) const {
        const auto at = [&](std::size_t column) {
            return column < cells.size() ? cells[column] : std::string_view{};
        };
        const bool is_way = way != absent && at(from).empty() && at(to).empty();
        return {is_way ? id_in_cell(at(way), "way") : id_in_cell(at(from), "node"),
                is_way ? direction_in_cell(at(direction)) : id_in_cell(at(to), "node"),
                static_cast<float>(speed_in_cell(at(speed)) * to_kmh), line};
    }
};

class SpeedRowParser {
public:
    void add_line(std::string_view line, std::uint32_t number) {
        if (const auto bare = trimmed_cell(line); bare.empty() || bare.starts_with('#')) return;
        split_into_cells(line, cells_);
        if (std::ranges::all_of(cells_, &std::string_view::empty)) return;
        const bool is_bare_way = cells_.size() == 2 && prefixed_id_in_cell(cells_[0], "way");
        if (!is_bare_way && !looks_like_row() && take_as_heading()) return;
        SpeedColumns columns = named_.value_or(unnamed_);
        if (is_bare_way)
            columns = {SpeedColumns::absent, SpeedColumns::absent, 1, 0,
                       SpeedColumns::absent, columns.to_kmh};
        if (cells_.size() < columns.needed())
            throw Error{"\"{}\" has too few columns; a row is from_node,to_node,km/h or way/ID,km/h",
                        text::printable(line)};
        rows_.push_back(columns.read(cells_, number));
    }

    /// Whether the text looks like a traffic file: it has rows, a recognised header, or no content at all.
    bool has_read_speeds() const { return !rows_.empty() || named_ || heading_.empty(); }
    std::vector<SpeedRow> take_rows() { return std::move(rows_); }

private:
    /// Errs towards a row, which is then read or refused, so that no row is dropped as a title.
    bool looks_like_row() const {
        const auto ends_in_digit = [](std::string_view cell) {
            return !cell.empty() && std::isdigit(static_cast<unsigned char>(cell.back())) != 0;
        };
        const auto is_digit_or_blank = [](unsigned char letter) {
            return std::isdigit(letter) || letter == ' ';
        };
        const auto numbers = std::ranges::count_if(
            cells_, [](std::string_view cell) { return number_in_cell(cell).has_value(); });
        return numbers >= 2 || (numbers == 1 && std::ranges::count_if(cells_, ends_in_digit) >= 3) ||
               (numbers == 1 && cells_.size() == 2 && std::ranges::all_of(cells_[0], is_digit_or_blank)) ||
               (named_ && numbers == 1) || (named_ && ends_in_digit(cells_.back()));
    }

    /// Tries to accept the current line as a heading. Any text may precede the first row. After that only a
    /// header is accepted, as where files were concatenated.
    bool take_as_heading() {
        const auto named = SpeedColumns::named_by(cells_);
        if (!rows_.empty() && !named) return cells_ == heading_;
        if (named) named_ = named;
        // Data frames export their row numbers as a first column without a name.
        unnamed_ = cells_.size() > 3 && cells_[0].empty() ? SpeedColumns{1, 2, 3} : SpeedColumns{};
        if (unnamed_.speed < cells_.size()) unnamed_.to_kmh = kmh_per_unit_of(cells_[unnamed_.speed]);
        heading_ = cells_;
        return true;
    }

    Cells cells_;
    Cells heading_;
    std::optional<SpeedColumns> named_;
    SpeedColumns unnamed_;
    std::vector<SpeedRow> rows_;
};

}  // namespace

std::vector<SpeedRow> parse_speed_rows(std::string_view text, std::string_view file_name) {
    SpeedRowParser parser;
    for (std::uint32_t number = 1; !text.empty(); ++number) {
        const auto is_line_end = [](char letter) { return letter == '\n' || letter == '\r'; };
        const std::string_view line{text.begin(), std::ranges::find_if(text, is_line_end)};
        text.remove_prefix(line.size());
        text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, text.size()));
        try {
            parser.add_line(line, number);
        } catch (const Error& failure) {
            throw Error{"{}, line {}: {}", file_name, number, failure.what()};
        }
    }
    if (!parser.has_read_speeds()) throw Error{"{} has no rows of from_node,to_node,km/h", file_name};
    return parser.take_rows();
}

}  // namespace sidestep
