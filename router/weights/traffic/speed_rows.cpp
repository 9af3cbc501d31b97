#include "router/weights/traffic/speed_rows.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "base/io/csv.hpp"
#include "base/time/timestamp.hpp"
#include "base/util/error.hpp"
#include "base/util/strings.hpp"
#include "base/util/text_file.hpp"
#include "router/weights/traffic/speed_columns.hpp"

namespace sidestep {
namespace {

constexpr std::string_view row_forms = "a row is from_node,to_node,km/h or way/ID,km/h";

/// Overpass Turbo writes way/123, and osmium and JOSM write w123. `kind` is "node" or "way".
std::optional<OsmId> prefixed_id_in_cell(std::string_view cell, std::string_view kind) {
    for (const std::string& prefix :
         {std::string{kind} + '/', std::string{kind} + ' ', std::string{kind.front()}})
        if (text::iequals(cell.substr(0, prefix.size()), prefix))
            if (const auto id = text::parse<OsmId>(cell.substr(prefix.size()))) return id;
    return std::nullopt;
}

OsmId id_in_cell(std::string_view cell, std::string_view kind) {
    // Tools that hold ids as real numbers write 123.0, which has lost nothing.
    auto id = text::parse<OsmId>(cell.substr(0, cell.size() - (cell.ends_with(".0") ? 2 : 0)));
    if (!id) id = prefixed_id_in_cell(cell, kind);
    if (id && *id > SpeedRow::backwards) return *id;
    if (number_in_cell(cell) && cell.find_first_of("eE") != std::string_view::npos)
        throw Error{"the {} id {} has been rounded, as spreadsheets do; export ids with all their digits",
                    kind, text::printable(cell)};
    throw Error{"\"{}\" is not a {} id, which is a whole number; {}", text::printable(cell), kind, row_forms};
}

OsmId direction_in_cell(std::string_view cell) {
    if (text::is_one_of(cell, {"", "both"})) return SpeedRow::both_ways;
    if (text::iequals(cell, "forward")) return SpeedRow::forwards;
    if (text::iequals(cell, "backward")) return SpeedRow::backwards;
    throw Error{"\"{}\" is not a direction; give forward, backward or both", text::printable(cell)};
}

/// Whether a row closes its road by its `closed`, `rate` or `status` cell.
bool is_closure(const CsvRow& row, const SpeedColumns& columns) {
    const std::string_view cell = row.at(columns.closed);
    const std::optional<bool> closed = cell.empty() ? false : truth_in_cell(cell);
    if (!closed)
        throw Error{R"("{}" in the column "{}" is neither 1 nor 0)", text::printable(cell),
                    text::printable(columns.header[columns.closed])};
    return *closed || number_in_cell(row.at(columns.rate)) == 0.0 ||
           text::is_one_of(row.at(columns.status), {"closed", "blocked"});
}

/// The row's speed in km/h. A row that only says that its road is not closed has none.
std::optional<float> speed_in_row(const CsvRow& row, const SpeedColumns& columns) {
    const std::string_view cell = row.at(columns.speed);
    const bool closes = is_closure(row, columns);
    if (cell.empty() && closes) return 0;
    if (cell.empty() && columns.closed != SpeedColumns::absent) return std::nullopt;
    const std::string_view unit = row.at(columns.unit);
    const std::optional<double> to_kmh = unit.empty() ? columns.to_kmh : kmh_per_unit(unit);
    if (!to_kmh)
        throw Error{"\"{}\" is not a known unit; give km/h, mph, m/s or knots", text::printable(unit)};
    const double speed = number_in_cell(cell).value_or(-1) * *to_kmh;
    if (speed < 0 || speed > SpeedRow::max_kmh)
        throw Error{"\"{}\" is not a speed; give km/h from 0 to {}, where 0 closes the road",
                    text::printable(cell), SpeedRow::max_kmh};
    return closes ? 0 : static_cast<float>(speed);
}

/// A date with no time of day means the whole day, so `day_offset` is 0 for a start and 24 hours for an end.
std::optional<StatedTime> time_in_cell(std::string_view cell, std::chrono::hours day_offset) {
    using std::chrono::days;
    if (cell.empty()) return std::nullopt;
    if (text::iequals(cell, "now"))
        return StatedTime{LocalTime{present_time().time_since_epoch()}, std::chrono::seconds{0}};
    std::optional<StatedTime> time = parse_timestamp(cell, DateOrder::unknown);
    if (!time) time = parse_timestamp(std::string{cell} + " 00:00", DateOrder::unknown);
    if (!time)
        throw Error{"\"{}\" is not a time, or can be read two ways; write it as 2027-03-01T22:00",
                    text::printable(cell)};
    const bool has_clock = time->offset || time->local != std::chrono::floor<days>(time->local) ||
                           cell.find_first_of(":T") != std::string_view::npos;
    if (!has_clock) time->local += day_offset;
    return time;
}

Validity validity_in_row(const CsvRow& row, const SpeedColumns& columns) {
    const Validity validity{time_in_cell(row.at(columns.valid_from), std::chrono::hours{0}),
                            time_in_cell(row.at(columns.valid_until), std::chrono::hours{24})};
    const auto& [from, until] = validity;
    const auto comparable = [](const StatedTime& time) {
        return time.local - time.offset.value_or(std::chrono::seconds{0});
    };
    if (from && until && from->offset.has_value() == until->offset.has_value() &&
        comparable(*until) <= comparable(*from))
        throw Error{"it ends at {}, which is not after its start at {}",
                    text::printable(row.at(columns.valid_until)),
                    text::printable(row.at(columns.valid_from))};
    return validity;
}

void expect_fit(const CsvRow& row, const SpeedColumns& columns) {
    if (columns.header.empty() && row.cells.size() <= columns.speed)
        throw Error{"it has too few columns; {}", row_forms};
    if (columns.header.empty()) return;
    row.expect_within(columns.header.size());
    // A decimal comma can also push the digits after it into a last column that is otherwise empty.
    if (row.cells.size() > columns.header.size() && columns.speed != SpeedColumns::absent &&
        text::parse<unsigned>(row.at(columns.speed)) && text::parse<unsigned>(row.at(columns.speed + 1)))
        throw Error{"it has more than the header's {} cells; write speeds with a decimal point",
                    columns.header.size()};
    for (const std::size_t column : columns.conditions)
        if (!text::is_one_of(row.at(column), {"", "all", "any", "always"}))
            throw Error{R"(the column "{}" says "{}", but only valid_from and valid_until can limit a row; )"
                        "remove the row or the column",
                        text::printable(columns.header[column]), text::printable(row.at(column))};
}

/// Takes the rows of a file one by one: titles and a header, and then speeds.
class SpeedFileParser {
public:
    explicit SpeedFileParser(std::string name) : file_{std::move(name)} {}

    void add(CsvRow row) {
        for (std::string& cell : row.cells)
            if (cell.starts_with('\'')) cell = std::string{without_padding(cell, "'")};
        // A spreadsheet's errors, such as #N/A and #REF!, are no comments.
        const std::string& first = row.cells[0];
        const bool is_comment =
            first.starts_with('#') && first != "#N/A" &&
            !(first.find(' ') == first.npos && (first.ends_with('!') || first.ends_with('?')));
        if (is_comment || !begins_with_id(row)) {
            // Files that were joined have a header between their rows. NumPy writes it as a comment.
            auto named = SpeedColumns::named_by(row.cells);
            if (named && (!is_comment || (!has_begun() && named->fault.empty()))) {
                columns_ = *std::move(named);
                header_line_ = row.line;
                unknown_header_.reset();
                return;
            }
            if (is_comment) return;
            if (!has_begun()) return add_title(std::move(row));
        }
        expect_known_columns();
        has_rows_ = true;
        try {
            add_speeds(row);
        } catch (const Error& problem) {
            fail_at(row.line, problem.what());
        }
    }

    SpeedFile finish() && {
        expect_known_columns();
        if (!has_begun())
            throw Error{"{} has no rows of from_node,to_node,km/h. For no traffic, give that header alone",
                        file_.name};
        file_.unused_columns.assign(unused_.begin(), unused_.end());
        return std::move(file_);
    }

private:
    bool has_begun() const { return has_rows_ || !columns_.header.empty(); }

    /// Whether a line is a data row. In doubt it says yes, so that a bad row is refused and not skipped as a
    /// title.
    static bool begins_with_id(const CsvRow& row) {
        const auto is_number = [](const std::string& cell) { return number_in_cell(cell).has_value(); };
        return (row.cells.size() > 1 && text::parse<OsmId>(row.cells[0])) ||
               std::ranges::count_if(row.cells, is_number) >= 2 ||
               prefixed_id_in_cell(row.cells[0], "node") || prefixed_id_in_cell(row.cells[0], "way");
    }

    void add_title(CsvRow row) {
        const auto filled = std::ranges::count_if(row.cells, [](auto& cell) { return !cell.empty(); });
        if (filled >= 3 || (filled == 2 && number_in_cell(row.cells.back())))
            unknown_header_ = std::move(row);
    }

    void expect_known_columns() const {
        if (!columns_.fault.empty()) fail_at(header_line_, columns_.fault);
        if (!unknown_header_) return;
        const std::vector<std::string_view> cells{unknown_header_->cells.begin(),
                                                  unknown_header_->cells.end()};
        fail_at(unknown_header_->line,
                fmt::format("\"{}\" is neither a row of speeds nor a header that names them, such as "
                            "from_node,to_node,km/h or way,km/h",
                            text::printable(text::listed(cells))));
    }

    void add_speeds(const CsvRow& row) {
        const auto line = static_cast<std::uint32_t>(row.line);
        const auto way = row.cells[0].starts_with('w') || row.cells[0].starts_with('W')
                             ? prefixed_id_in_cell(row.cells[0], "way")
                             : std::nullopt;
        if (way && columns_.way == SpeedColumns::absent) {
            if (!row.at(2).empty()) throw Error{"it has too many columns; {}", row_forms};
            const SpeedColumns bare{.speed = 1, .rate = SpeedColumns::absent, .to_kmh = columns_.to_kmh};
            return file_.rows.push_back(
                {*way, SpeedRow::both_ways, speed_in_row(row, bare).value_or(0), line});
        }
        expect_fit(row, columns_);
        note_unused_cells(row);
        // Where a row has both nodes and a way, the nodes count, because they say more.
        const bool is_way = columns_.way != SpeedColumns::absent && row.at(columns_.from).empty() &&
                            row.at(columns_.to).empty();
        const OsmId from =
            is_way ? id_in_cell(row.at(columns_.way), "way") : id_in_cell(row.at(columns_.from), "node");
        const OsmId direction = direction_in_cell(row.at(columns_.direction));
        const OsmId to = is_way ? direction : id_in_cell(row.at(columns_.to), "node");
        if (!is_way && direction == SpeedRow::backwards && row.at(columns_.way).empty())
            throw Error{"backward between two nodes is ambiguous; give the nodes in the order of travel"};
        const std::optional<float> speed = speed_in_row(row, columns_);
        if (!speed) return;
        const std::uint32_t validity = validity_of(row);
        file_.rows.push_back({from, to, *speed, line, validity});
        if (!is_way && text::iequals(row.at(columns_.direction), "both"))
            file_.rows.push_back({to, from, *speed, line, validity});
    }

    /// Times are slow to parse, and many rows of a feed have the same.
    std::uint32_t validity_of(const CsvRow& row) {
        const std::string_view from = row.at(columns_.valid_from);
        const std::string_view until = row.at(columns_.valid_until);
        if (from.empty() && until.empty()) return 0;
        const auto [entry, is_new] =
            validities_.try_emplace({std::string{from}, std::string{until}}, file_.validities.size());
        if (is_new) file_.validities.push_back(validity_in_row(row, columns_));
        return entry->second;
    }

    void note_unused_cells(const CsvRow& row) {
        for (std::size_t column = 0; column < row.cells.size(); ++column) {
            const std::string& cell = row.cells[column];
            const bool has_effect = column == columns_.rate     ? number_in_cell(cell) == 0.0
                                    : column == columns_.status ? is_closure(row, columns_)
                                                                : columns_.uses(column);
            if (has_effect || cell.empty() || !noted_.insert({header_line_, column}).second) continue;
            const bool has_name = column < columns_.header.size() && !columns_.header[column].empty();
            unused_.insert(has_name ? text::printable(columns_.header[column])
                                    : fmt::format("column {}", column + 1));
        }
    }

    [[noreturn]] void fail_at(std::uint64_t line, std::string_view problem) const {
        throw Error{"{}, line {}: {}", file_.name, line, problem};
    }

    SpeedFile file_;
    SpeedColumns columns_;
    std::uint64_t header_line_ = 0;
    /// A line above the rows that may be a header, and whose columns are not known.
    std::optional<CsvRow> unknown_header_;
    bool has_rows_ = false;
    /// The header's line and the position of each column in `unused_`.
    std::set<std::pair<std::uint64_t, std::size_t>> noted_;
    std::set<std::string> unused_;
    std::map<std::pair<std::string, std::string>, std::uint32_t> validities_;
};

}  // namespace

SpeedFile SpeedFile::parse(std::string_view text, std::string name) {
    SpeedFileParser parser{std::move(name)};
    CsvReader reader{text};
    while (std::optional<CsvRow> row = reader.next()) parser.add(std::move(row.value()));
    return std::move(parser).finish();
}

std::vector<SpeedFile> read_speed_files(std::span<const std::filesystem::path> paths) {
    std::vector<SpeedFile> files;
    for (const std::filesystem::path& path : paths)
        files.push_back(SpeedFile::parse(read_text_file(path), path.string()));
    return files;
}

}  // namespace sidestep
