#include "station/console/bench_thread.hpp"

#include "db/trouble.hpp"
#include "station/bench/bench_file.hpp"
#include "station/bench/open_bench.hpp"
#include "station/catalog/names.hpp"
#include "station/console/http.hpp"

namespace lcdqc::console {
namespace {

using nlohmann::json;
using namespace std::chrono_literals;

/// After this long unused the bench is closed, so that a command such as `doctor` can have it.
constexpr auto put_away_after = 5min;
constexpr auto patience = 10min;
/// About as long as a person takes, so that the screen for the key test can be seen.
constexpr auto virtual_key_time = 1500ms;

/// It takes as long as a real one, so that the console can be learnt on it.
Bench virtual_bench_in_real_time(const Module& module) {
    auto bench = virtual_bench(module, {}, std::make_shared<WallClock>());
    bench.press_keys = [clock = bench.clock, press = bench.press_keys] {
        clock->sleep_for(virtual_key_time);
        press();
    };
    return bench;
}

}  // namespace

Bench& BenchThread::Hands::bench_for(const Module& module, const std::string& catalog_text) {
    if (!bench_ || opened_for_ != catalog_text) {
        put_away();
        bench_ = owner_.is_virtual() ? virtual_bench_in_real_time(module) : open_bench(owner_.bench_name_, module);
        opened_for_ = catalog_text;
        bench_->watcher = live.watcher();
        bench_->prompt = [this](const std::string& request) { live.update({{"prompt", request}}); };
    }
    const std::scoped_lock lock(owner_.mutex_);
    // A camera may hold the bench's own flag, so that is the one to set from now on.
    *bench_->abort = owner_.abort_->load();
    owner_.abort_ = bench_->abort;
    return *bench_;
}

void BenchThread::Hands::await(const json& what) {
    std::unique_lock lock(owner_.mutex_);
    owner_.awaiting_ = true;
    live.update({{"awaits", what}});
    owner_.changed_.wait_for(lock, patience, [&] { return !owner_.awaiting_ || *owner_.abort_; });
    live.update({{"awaits", nullptr}, {"stage", "patterns"}, {"steps_done", 0}});
    if (std::exchange(owner_.awaiting_, false)) {
        throw Aborted();
    }
}

void BenchThread::Hands::put_away() {
    bench_.reset();
}

BenchThread::BenchThread(const std::string& bench_name)
    : bench_name_(chosen_bench(bench_name)), thread_([this] { work(); }) {}

BenchThread::~BenchThread() {
    {
        const std::scoped_lock lock(mutex_);
        closing_ = true;
    }
    stop();
    thread_.join();
}

bool BenchThread::is_virtual() const {
    return same_name(bench_name_, "virtual");
}

bool BenchThread::is_named() const {
    std::error_code unreadable;
    return is_virtual() || std::filesystem::exists(bench_name_, unreadable);
}

void BenchThread::start(const std::function<json()>& admit, Task task) {
    const std::scoped_lock lock(mutex_);
    if (task_) {
        throw Refusal(Status::conflict, "the bench is busy; wait for it to finish");
    }
    auto about = admit();
    if (!is_named()) {
        throw std::invalid_argument("the station has no bench; start it with --bench FILE, or --bench virtual");
    }
    live.begin(std::move(about));
    *abort_ = false;
    task_ = std::move(task);
    changed_.notify_all();
}

void BenchThread::go_on() {
    const std::scoped_lock lock(mutex_);
    if (!std::exchange(awaiting_, false)) {
        throw Refusal(Status::conflict, "the bench is not waiting for anyone");
    }
    live.update({{"awaits", nullptr}});
    changed_.notify_all();
}

void BenchThread::stop() {
    const std::scoped_lock lock(mutex_);
    *abort_ = true;
    changed_.notify_all();
}

void BenchThread::work() {
    Hands hands(*this);
    std::unique_lock lock(mutex_);
    while (!closing_) {
        if (task_) {
            lock.unlock();
            run(task_, hands);
            lock.lock();
        } else if (changed_.wait_for(lock, put_away_after) == std::cv_status::timeout && !task_) {
            hands.put_away();
        }
    }
}

void BenchThread::run(const Task& task, Hands& hands) {
    json ending;
    try {
        ending["result"] = task(hands);
    } catch (const Aborted&) {
        ending["stopped"] = true;
    } catch (const std::exception& fault) {
        ending["error"] = db::explain(fault);
        hands.put_away();
    }
    // Together, so that a screen that sees the end can start the next task.
    const std::scoped_lock lock(mutex_);
    live.end(ending);
    task_ = nullptr;
}

}  // namespace lcdqc::console
