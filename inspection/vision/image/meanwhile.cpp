#include "inspection/vision/image/meanwhile.hpp"

#include <condition_variable>
#include <deque>
#include <thread>

namespace lcdqc {
namespace {

/// It has no limit, because one piece of work may wait for another.
class KeptThreads {
public:
    std::future<void> run(std::function<void()> work) {
        const std::scoped_lock lock(mutex_);
        if (waiting_.size() >= idle_) {
            threads_.emplace_back([this](const std::stop_token& stop) { serve(stop); });
            ++idle_;
        }
        arrived_.notify_one();
        return waiting_.emplace_back(Job{std::move(work)}).ended.get_future();
    }

private:
    struct Job {
        std::function<void()> work;
        std::promise<void> ended;
    };

    void serve(const std::stop_token& stop) {
        std::unique_lock lock(mutex_);
        while (arrived_.wait(lock, stop, [&] { return !waiting_.empty(); })) {
            auto job = std::move(waiting_.front());
            waiting_.pop_front();
            --idle_;
            lock.unlock();
            std::exchange(job.work, {})();
            lock.lock();
            ++idle_;
            job.ended.set_value();
        }
    }

    std::mutex mutex_;
    std::condition_variable_any arrived_;
    std::deque<Job> waiting_;
    std::size_t idle_ = 0;
    std::deque<std::jthread> threads_;  ///< Last, so that they stop before the rest goes.
};

}  // namespace

std::future<void> run_on_kept_thread(std::function<void()> work) {
    static KeptThreads threads;
    return threads.run(std::move(work));
}

}  // namespace lcdqc
