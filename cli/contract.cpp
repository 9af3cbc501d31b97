#include "cli/commands.hpp"
#include "cli/console_progress.hpp"
#include "cli/values.hpp"
#include "contractor/contract_dataset.hpp"

namespace sidestep {

void ContractCommand::run() const {
    // A writer would make the folder, and hide that there is no dataset.
    Dataset::open_extracted(dataset);
    const DatasetWriter writer{dataset};
    const Dataset extracted = Dataset::open_extracted(dataset);

    ConsoleProgress progress;
    if (!speeds.empty()) throw Error{"--speeds is not available yet"};
    const ContractionReport report = contract_dataset(writer, extracted, degree_limit, {}, progress);
    const Seconds took = progress.finish();
    fmt::print("Contracted {} nodes and {} turns into {} arcs and a core of {} nodes in {}{}\n",
               count_text(report.nodes), count_text(report.turns), count_text(report.arcs),
               count_text(report.core_nodes), time_text(took),
               report.reused_order ? ", in the same order" : "");
}

}  // namespace sidestep
