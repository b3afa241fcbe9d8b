#include "compiler/pipeline/flows/edit.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include "compiler/support/diagnostics.h"

namespace fabc {
namespace {

constexpr size_t kMostSteps = 10000;

class Expander {
 public:
  Expander(const NamedPipelines& named, const Registry& registry)
      : named_(named), registry_(registry) {}

  void add(const PassCall& call) {
    if (++visited_ > kMostSteps)
      fail(Code::LimitExceeded, call.loc, "a pipeline may have ", kMostSteps, " steps");
    const auto pipeline = named_.find(call.name);
    if (pipeline == named_.end()) return addPass(call);
    if (!call.options.empty())
      fail(Code::UnknownName, call.options[0].loc, quote(call.name),
           " is a pipeline, and has no options");
    if (llvm::is_contained(open_, call.name))
      fail(Code::Cycle, call.loc, "the pipeline ", quote(call.name), " contains itself");
    open_.push_back(call.name);
    for (const PassCall& inner : pipeline->second) add(inner);
    open_.pop_back();
  }

  PassList passes;

 private:
  void addPass(const PassCall& call) {
    if (findNamed(registry_.passes(), call.name) == nullptr && !named_.empty()) {
      std::vector<std::string> known = namesOf(registry_.passes());
      for (const auto& [name, calls] : named_) known.push_back(name);
      fail(Code::UnknownName, call.loc, "there is no pass or pipeline ", quote(call.name),
           suggestOrList(call.name, known));
    }
    passes.push_back(call);
  }

  const NamedPipelines& named_;
  const Registry& registry_;
  std::vector<std::string> open_;
  size_t visited_ = 0;
};

}  // namespace

PassList expandPipelines(const PassList& calls, const NamedPipelines& named,
                         const Registry& registry) {
  Expander expander(named, registry);
  for (const PassCall& call : calls) expander.add(call);
  return std::move(expander.passes);
}

PassList::const_iterator findStep(const PassList& calls, std::string_view step) {
  auto [name, index] = llvm::StringRef(step).trim().split('[');
  std::vector<PassList::const_iterator> found;
  for (auto call = calls.begin(); call != calls.end(); ++call) {
    if (call->name == name) found.push_back(call);
  }
  if (found.empty()) {
    fail(Code::Usage, {}, "the pipeline has no step ", quote(name),
         suggestOrList(name, namesOf(calls)));
  }
  size_t which = 1;
  const bool clear = index.empty() ? found.size() == 1
                                   : index.consume_back("]") && !index.getAsInteger(10, which) &&
                                         which >= 1 && which <= found.size();
  if (!clear) {
    fail(Code::Usage, {}, "the pipeline runs ", quote(name), ' ', counted(found.size(), "time"),
         "; say which, as in ", quote(concat(name.str(), '[', found.size(), ']')));
  }
  return found[which - 1];
}

std::string pipelineText(const PassList& calls) {
  std::vector<std::string> steps;
  for (const PassCall& call : calls) {
    std::vector<std::string> options;
    for (const NamedValue& option : call.options)
      options.push_back(concat(option.name, " = ", option.value.spelling()));
    steps.push_back(options.empty() ? call.name : concat(call.name, '(', join(options, ", "), ')'));
  }
  return join(steps, ", ");
}

}  // namespace fabc
