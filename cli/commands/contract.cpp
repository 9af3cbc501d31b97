#include "cli/commands/commands.hpp"
#include "cli/console/console_progress.hpp"
#include "cli/console/values.hpp"
#include "contractor/contract_dataset.hpp"
#include "traffic/speeds.hpp"

namespace sidestep {

void ContractCommand::run() const {
    // Fail first if there is no dataset, because `DatasetWriter` would create the folder.
    Dataset::open_extracted(dataset);
    const DatasetWriter writer{dataset};
    const Dataset extracted = Dataset::open_extracted(dataset);

    ConsoleProgress progress;
    Speeds traffic_file;
    if (!speeds.empty()) {
        progress.begin("Reading speeds", 0);
        extracted.verify_graph_checksums();
        traffic_file = read_speeds(speeds, extracted);
    }
    const ContractionReport report =
        contract_dataset(writer, extracted, degree_limit, traffic_file.traffic, progress);
    const Seconds took = progress.finish();
    if (!speeds.empty()) fmt::print("{}", traffic_file.report.to_text());
    fmt::print("Contracted {} nodes and {} turns into {} arcs and a core of {} nodes in {}{}\n",
               count_text(report.nodes), count_text(report.turns), count_text(report.arcs),
               count_text(report.core_nodes), time_text(took),
               report.reused_order ? ", in the same order" : "");
}

}  // namespace sidestep
