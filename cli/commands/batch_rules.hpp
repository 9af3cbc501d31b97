#pragma once

#include "base/util/progress.hpp"
#include "cli/batch/place_file.hpp"
#include "cli/commands/commands.hpp"
#include "router/library/router.hpp"
#include "router/options/options.hpp"

namespace sidestep {

/// The options that flags and columns can set.
std::span<const Option> batch_options();

/// The rules that the flags state. Throws `RequestError`.
RoutingRules rules_of(const RoutingArguments& arguments);

/// Opens the dataset with the speed files, and reports their rows that have no effect.
Router router_for(const RoutingArguments& arguments, RouterOptions options, Progress& progress);

/// A router for one dataset, and the command line's rules, for which the core is customised at once.
struct BatchRouter {
    /// Throws `RequestError` for a bad rule, and reports a doubtful one to `progress`.
    BatchRouter(const RoutingArguments& flags, Progress& progress);

    const RoutingArguments& arguments;
    Router router;
    std::shared_ptr<const Batch> rules;
};

/// The columns of a batch file that are named like a rule, such as `vehicle` or `height`. A cell replaces the
/// flag of that name for its row, or adds to it if that is a list.
class RuleColumns {
public:
    /// The rules parsed so far, keyed by a row's cells in the rule columns.
    using Cache = std::map<std::vector<std::string>, std::shared_ptr<const Batch>>;

    /// Throws `Error` for a size in an unknown unit, and for two columns that set one rule. Warns of a column
    /// that only nearly names a rule.
    RuleColumns(const PlaceFile& file, const BatchRouter& router, Progress& progress);

    std::vector<std::size_t> positions() const;
    /// The command line's rules, changed by the row's cells. Throws `RequestError` for a bad cell.
    std::shared_ptr<const Batch> rules_for(const CsvRow& row, Cache& cache) const;
    /// The warnings about a row's rules, except those that the command line's rules already have.
    std::vector<Warning> own_warnings(const Batch& rules) const;

private:
    struct Column {
        std::size_t position;
        Option option;
        /// For a size, the unit in the column's name. May be empty.
        std::string unit;
    };

    const BatchRouter& router_;
    std::vector<Column> columns_;
};

}  // namespace sidestep
