#include "contractor/contract_dataset.hpp"

#include <algorithm>

#include "base/util/error.hpp"
#include "contractor/contract.hpp"
#include "contractor/labelled_graph.hpp"

namespace sidestep {
namespace {

/// A customised core has no labels and is swept in vectors, so it is quicker to cross than contracted nodes.
/// Up to this size it also costs little to search flat.
std::uint32_t usual_core_size(const Graph& graph) {
    return static_cast<std::uint32_t>(std::min<std::size_t>(graph.nodes.size() / 256, 4096));
}

class DatasetContractor {
public:
    DatasetContractor(const DatasetWriter& writer, const Dataset& extracted, const ContractionPlan& plan,
                      Progress& progress)
        : writer_{writer}, extracted_{extracted}, plan_{plan}, progress_{progress}, file_{writer} {}

    ContractionReport add(std::size_t metric) {
        const bool is_by_distance = extracted_.catalog().metrics[metric].minimises_distance;
        const bool follows = !is_by_distance && !time_order_.empty();
        const std::span<const Round> order = follows ? time_order_ : stored_order_of(metric);
        const auto spill_file = writer_.open_spill_file();
        const ContractOptions options{
            .degree_limit = order.empty() ? plan_.degree_limit.value_or(default_degree_limit) : 0,
            .min_core_size = order.empty() && !plan_.degree_limit ? usual_core_size(extracted_.graph()) : 0,
            .fixed_order = order,
            .progress = progress_,
            .spill_file = spill_file.get(),
            .record_sink = [&](std::span<const std::byte> records) {
                file_.append_records(metric, records);
            }};
        if (plan_.metrics.size() > 1) progress_.note("Metric " + extracted_.catalog().metrics[metric].name);

        HierarchyData data =
            is_by_distance ? contract_by_distance(options) : contract_metric({graph_under(metric)}, options);
        if (follows) data.rounds.clear();
        const Hierarchy hierarchy = view_of(data);
        file_.add(metric, hierarchy);
        const ContractionReport report{metric, hierarchy.arc_count(), hierarchy.core_size(),
                                       !follows && !order.empty()};
        if (time_order_.empty()) time_order_ = std::move(data.rounds);
        return report;
    }

    void commit() { file_.commit(extracted_, plan_.weights, plan_.calibration, plan_.traffic); }

private:
    Graph graph_under(std::size_t time_metric) const {
        const Graph& graph = extracted_.graph({time_metric, time_metric});
        return plan_.weights.empty() ? graph : plan_.weights[time_metric].applied_to(graph);
    }

    /// The node order of the dataset's existing hierarchy, or empty if it cannot be reused.
    std::span<const Round> stored_order_of(std::size_t metric) const try {
        if (!plan_.may_reuse_order || plan_.degree_limit || !extracted_.is_prepared(metric)) return {};
        extracted_.verify_checksums();
        const auto choice = std::ranges::find(extracted_.metric_choices(), metric, &MetricChoice::metric);
        const std::span<const Round> rounds = extracted_.hierarchy(*choice).rounds;
        return rounds.size() == extracted_.graph().nodes.size() ? rounds : std::span<const Round>{};
    } catch (const Error&) {
        return {};
    }

    HierarchyData contract_metric(const MetricGraph& metric, const ContractOptions& options) const {
        const auto read_cell = [&](std::uint32_t begin, std::uint32_t end) {
            LabelledGraph cell = turn_graph_of(metric, begin, end);
            extracted_.drop_resident_pages();
            return cell;
        };
        return contract_in_cells({static_cast<std::uint32_t>(metric.graph.nodes.size()), read_cell}, options);
    }

    HierarchyData contract_by_distance(const ContractOptions& options) const {
        const DistanceGraph first{graph_under(0)};
        MetricGraph metric{first.view()};
        if (extracted_.catalog().base_metric_count() > 1) metric.second = graph_under(1);
        return contract_metric(metric, options);
    }

    const DatasetWriter& writer_;
    const Dataset& extracted_;
    const ContractionPlan& plan_;
    Progress& progress_;
    HierarchyWriter file_;
    std::vector<Round> time_order_;
};

}  // namespace

std::vector<ContractionReport> contract_dataset(const DatasetWriter& writer, const Dataset& extracted,
                                                ContractionPlan plan, Progress& progress) {
    extracted.verify_graph_checksums();
    const std::vector<Metric>& metrics = extracted.catalog().metrics;
    if (plan.metrics.empty()) plan.metrics = extracted.catalog().default_metrics();
    for (std::size_t metric = 0; metric < plan.weights.size(); ++metric)
        if (std::ranges::count(plan.metrics, extracted.catalog().base_of(metric)) == 0 &&
            !metrics[plan.metrics.back()].minimises_distance)
            plan.weights[metric] = {};

    DatasetContractor contractor{writer, extracted, plan, progress};
    std::vector<ContractionReport> reports;
    reports.reserve(plan.metrics.size());
    for (const std::size_t metric : plan.metrics) reports.push_back(contractor.add(metric));
    contractor.commit();
    return reports;
}

}  // namespace sidestep
