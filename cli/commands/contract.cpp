#include "cli/commands/commands.hpp"
#include "cli/console/console_progress.hpp"
#include "cli/console/metric_names.hpp"
#include "cli/console/values.hpp"
#include "contractor/contract_dataset.hpp"
#include "core/util/strings.hpp"
#include "core/util/utf8.hpp"
#include "traffic/calibration.hpp"
#include "traffic/speeds.hpp"

namespace sidestep {
namespace {

/// The plan but for traffic. A new traffic file goes on top of the calibration that the dataset has.
ContractionPlan plan_of(const ContractCommand& command, const Dataset& extracted, Progress& progress) {
    ContractionPlan plan{
        command.degree_limit,
        named_metrics(extracted.catalog(),
                      command.metrics.empty() ? prepared_metric_names(extracted) : command.metrics)};
    const bool has_file = !command.calibration.empty();
    if (has_file)
        plan.calibration = read_text_file(command.calibration);
    else if (!command.speeds.empty())
        plan.calibration = extracted.calibration();
    else if (!extracted.calibration().empty())
        progress.warn("the dataset's calibration is dropped; to keep it, give --calibration again");
    plan.may_reuse_order = !command.speeds.empty() && plan.calibration == extracted.calibration();

    if (has_file || !plan.calibration.empty()) {
        const Calibration calibration = Calibration::parse(
            plan.calibration, has_file ? command.calibration.string() : "the dataset's calibration");
        extracted.verify_graph_checksums();
        plan.weights = calibration.weights_for(extracted);
    }
    return plan;
}

}  // namespace

void ContractCommand::run() const {
    // Fail first if there is no dataset, because `DatasetWriter` would create the folder.
    Dataset::open_extracted(dataset);
    const DatasetWriter writer{dataset};
    const Dataset extracted = Dataset::open_extracted(dataset);

    ConsoleProgress progress;
    ContractionPlan plan = plan_of(*this, extracted, progress);
    std::string traffic_report;
    if (!speeds.empty()) {
        progress.begin("Reading speeds", 0);
        extracted.verify_graph_checksums();
        AppliedSpeeds traffic = read_speeds(speeds, extracted, std::move(plan.weights));
        plan.weights = std::move(traffic.weights);
        traffic_report = traffic.report.to_text();
    }
    const bool is_calibrated = !plan.calibration.empty();
    const std::vector<ContractionReport> reports =
        contract_dataset(writer, extracted, std::move(plan), progress);
    const Seconds took = progress.finish();

    const ContractionReport& first = reports.front();
    fmt::print("{}Contracted {} nodes and {} turns into {} arcs and a core of {} nodes in {}{}\n",
               traffic_report, count_text(extracted.graph().nodes.size()),
               count_text(extracted.graph().turns.size()), count_text(first.arcs),
               count_text(first.core_nodes), time_text(took),
               first.reused_order ? ", in the same order" : "");
    std::vector<std::string_view> names;
    names.reserve(reports.size());
    for (const ContractionReport& report : reports)
        names.emplace_back(extracted.catalog().metrics[report.metric].name);
    fmt::print("Metrics: {}{}\n", text::escape_controls(text::listed(names)),
               is_calibrated ? ", at calibrated speeds" : "");
}

}  // namespace sidestep
