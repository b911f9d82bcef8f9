#pragma once

#include <functional>
#include <future>
#include <memory>
#include <utility>

namespace lcdqc {

/// Starts the work at once, on an idle thread if there is one and else on a new one, which then stays.
/// The future is ready once that thread is idle again.
/// OpenCV keeps about a kilobyte for good for each thread that has called it, so a station that started a thread for
/// each frame would grow with every unit.
std::future<void> run_on_kept_thread(std::function<void()> work);

/// Work that runs beside the caller's, as with std::async: its end is waited for even if nobody asks for the result.
template <typename Result>
class Meanwhile {
public:
    template <typename Work>
    explicit Meanwhile(Work work) {
        auto task = std::make_shared<std::packaged_task<Result()>>(std::move(work));
        result_ = task->get_future();
        ended_ = run_on_kept_thread([task] { (*task)(); });
    }
    Meanwhile(Meanwhile&&) noexcept = default;
    ~Meanwhile() { wait(); }

    void wait() const {
        if (ended_.valid()) {
            ended_.wait();
        }
    }

    /// Once only. Throws what the work threw.
    Result get() {
        wait();
        return result_.get();
    }

private:
    std::future<Result> result_;
    std::future<void> ended_;
};

template <typename Work>
Meanwhile(Work) -> Meanwhile<std::invoke_result_t<Work>>;

}  // namespace lcdqc
