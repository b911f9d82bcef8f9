#pragma once

#include "reports/document.hpp"
#include "station/console/api.hpp"
#include "station/console/bench_thread.hpp"
#include "station/console/clock_watch.hpp"
#include "station/console/fields.hpp"
#include "station/console/sign_ins.hpp"
#include "station/console/store_pool.hpp"
#include "station/workflows/history.hpp"
#include "station/workflows/inspecting.hpp"
#include "station/workflows/syncer.hpp"

namespace lcdqc::console {

/// All that outlives a request.
struct Station {
    explicit Station(Options given) : options(std::move(given)), stores(options.store), bench(options.bench) {
        if (options.plant) {
            syncer.emplace(options.store, *options.plant);
        }
    }

    const Options options;
    StorePool stores;
    SignIns sign_ins;
    ClockWatch clock;
    BenchThread bench;
    std::optional<workflows::Syncer> syncer;
};

/// One request, as its route sees it.
struct Call {
    Station& station;
    const Request& request;
    db::Store& store;
    std::optional<workflows::Session> session;  ///< Always there, unless the route is for anyone.
    std::vector<std::string> places;            ///< What stood at each {} of the route's path.
    Fields fields;
    reports::Say say;  ///< By the field "language", which every route takes.

    [[nodiscard]] const Catalog& catalog() const { return station.options.catalog; }
    /// Marked if the store is simulated.
    [[nodiscard]] Response answer(nlohmann::json document, Status status = Status::ok) const;
    [[nodiscard]] Response answer_lot(const lots::Lot& lot, Status status = Status::ok) const;
};

enum class Takes {
    json,
    json_from_anyone,  ///< Even someone who is not signed in.
    photographs,       ///< JSON that is large enough to hold some.
    upload,            ///< The body is a file, and the fields are in the query.
};

/// It holds no rule of the floor, and no role: the workflow that it calls does.
struct Route {
    std::string method;
    std::string path;  ///< Under /api/v1, such as "/lots/{}/close".
    std::vector<std::string> fields;
    Response (*answer)(Call&) = nullptr;
    Takes takes = Takes::json;
};

using Routes = std::vector<Route>;

/// `fields`, and those of a search.
std::vector<std::string> with_filter(std::vector<std::string> fields);
workflows::Filter filter_in(const Fields& fields);
lots::Occasion occasion_in(const Fields& fields);
/// By the fields "serial" or "unlabelled", and "occasion".
workflows::UnitRequest unit_in(const Fields& fields, const lots::Lot& lot);
/// The id of the lot's last test. Refuses if the field "after" names another: a request that is sent again, or from a
/// tab that is behind, must not test a unit a second time.
std::string last_test_as_expected(const Call& call, const lots::Lot& lot);
/// The field "module", as the catalog spells it.
std::string model_in(const Call& call);

const Routes& all_routes();

// Each is defined in the file of its name, in routes/.
Routes bench_routes();
Routes change_routes();
Routes check_routes();
Routes document_routes();
Routes lookup_routes();
Routes photograph_routes();
Routes session_routes();

}  // namespace lcdqc::console
