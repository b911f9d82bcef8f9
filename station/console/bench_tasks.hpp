#pragma once

#include "fixtures/virtual/planting.hpp"
#include "station/console/bench_thread.hpp"
#include "station/workflows/inspecting.hpp"

/// What the bench's thread does. Each returns the task's "result".
namespace lcdqc::console {

using Hands = BenchThread::Hands;

/// On the virtual bench a good unit is seated, or one with `fault`.
nlohmann::json test_unit(Hands& hands, workflows::Session& session, const workflows::UnitRequest& request,
                         std::optional<sim::Fault> fault);

/// Keeps the meters moving until it is stopped.
nlohmann::json watch_aim(Hands& hands, const Catalog& catalog, const std::string& model);

nlohmann::json teach(Hands& hands, workflows::Session& session, const Catalog& catalog, const std::string& model,
                     int units, bool protective_film);

/// Asks for the known good unit and then the bad one, each again after a retake. `item` is as `record_check` takes it.
nlohmann::json check_station(Hands& hands, workflows::Session& session, const Catalog& catalog,
                             const std::string& model, int item);

}  // namespace lcdqc::console
