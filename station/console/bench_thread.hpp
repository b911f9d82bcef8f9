#pragma once

#include <condition_variable>
#include <thread>

#include "station/console/live_view.hpp"
#include "station/workflows/golden_copy.hpp"

namespace lcdqc::console {

/// The one thread that uses the bench, for one task at a time.
class BenchThread {
public:
    /// What a task has at hand.
    class Hands {
    public:
        explicit Hands(BenchThread& owner) : live(owner.live), owner_(owner) {}

        /// It stays open between tasks, since opening the port restarts the fixture.
        /// `catalog_text` tells two files for one model apart.
        Bench& bench_for(const Module& module, const std::string& catalog_text);
        /// Asks the person at the screen to do `what`, and waits. Throws Aborted if they stop, or never answer.
        void await(const nlohmann::json& what);
        void put_away();

        LiveView& live;
        /// The last one used: reading a golden sample takes longer than a unit should wait.
        std::optional<workflows::LotRecipe> recipe;

    private:
        BenchThread& owner_;
        std::optional<Bench> bench_;
        std::string opened_for_;
    };

    /// Returns what screens are to know of its result. An exception's text becomes its "error".
    using Task = std::function<nlohmann::json(Hands&)>;

    /// `bench_name` is as `--bench` takes it.
    explicit BenchThread(const std::string& bench_name);
    /// Breaks off the task, and waits until the power is off.
    ~BenchThread();
    BenchThread(const BenchThread&) = delete;
    BenchThread& operator=(const BenchThread&) = delete;

    [[nodiscard]] bool is_virtual() const;
    /// Whether there is a bench to open: the virtual one, or a bench file.
    [[nodiscard]] bool is_named() const;

    /// Throws a Refusal while another task runs. `admit` is called once the bench is known to be free, so that
    /// nothing that it finds is about to be changed by a test; it may refuse, and returns what the task is about.
    void start(const std::function<nlohmann::json()>& admit, Task task);
    /// Answers `await`. Throws a Refusal if nothing waits.
    void go_on();
    void stop();

    LiveView live;

private:
    void work();
    void run(const Task& task, Hands& hands);

    std::string bench_name_;
    std::shared_ptr<std::atomic<bool>> abort_ = std::make_shared<std::atomic<bool>>(false);
    std::mutex mutex_;
    std::condition_variable changed_;
    Task task_;  ///< Set for as long as the bench is busy.
    bool awaiting_ = false;
    bool closing_ = false;
    std::thread thread_;
};

}  // namespace lcdqc::console
