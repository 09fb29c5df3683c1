#include "input/step_reader.hpp"

namespace prehend {

StepReader::StepReader(const std::filesystem::path& file)
    : file_{file}, reader_{file}, unread_{reader_.next()}, pacer_{unread_.value().time} {}

std::optional<RecordedStep> StepReader::next() {
  for (; unread_ && pacer_.needs(unread_->time); unread_ = reader_.next()) {
    for (const Change& change : reader_.changes()) {
      waiting_.emplace_back(unread_->time, RecordedChange{change, reader_.line()});
    }
    pacer_.add(*unread_);
  }
  const std::optional<InputFrame> frame = pacer_.step();
  if (!frame) {
    return std::nullopt;
  }
  RecordedStep step{*frame};
  for (; !waiting_.empty() && waiting_.front().first <= frame->time + same_moment;
       waiting_.pop_front()) {
    step.changes.push_back(std::move(waiting_.front().second));
  }
  return step;
}

void StepReader::make_changes(RecordedStep& step, const std::function<void(Change&)>& make) const {
  for (auto& [change, line] : step.changes) {
    try {
      make(change);
    } catch (const InputError& failure) {
      throw file_error(file_, line,
                       "'" + std::string{name_of(change)} + "' cannot be done: " + failure.what());
    }
  }
}

}  // namespace prehend
