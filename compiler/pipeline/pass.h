// How passes and back ends declare themselves. Help, option checking and the reference page all
// come from these declarations.
#pragma once

#include "compiler/pipeline/options.h"
#include "compiler/pipeline/stage.h"
#include "compiler/support/context.h"
#include "compiler/support/files/output_files.h"

namespace fabc {

/// A pass with its options bound. It writes its figures into the section that it is given.
using PassRunner = std::function<void(Design&, Context&, ReportNode&)>;
/// Fails if a design has something that a pass or a back end cannot take.
using Admission = std::function<void(const Design&)>;
using Emitter = std::function<std::vector<OutputFile>(const Design&)>;

struct PassInfo {
  std::string name;
  std::string summary;
  std::string details;
  /// `needs` and `provides` hold one stage for each kind of design that the pass takes. An analysis
  /// provides none. A pass that provides what it needs edits it; any other finds it dropped.
  Stages needs = Stage::Read;
  Stages provides;
  /// The numbers in its section of the report, which a design's `require` lines may name.
  std::vector<std::string> figures;
  /// Whether an analysis's section stays in the report when a later pass changes the design.
  bool lasting = false;
  std::vector<OptionInfo> options;
  /// Checks the options' values. Their names are already checked.
  std::function<PassRunner(std::span<const NamedValue>)> configure;
  /// If there is one, it sees the design before any pass runs.
  Admission admit;
};

struct BackendInfo {
  std::string name;
  std::string summary;
  std::string details;
  Stages needs = Stage::Read;
  /// Whether it runs without being asked for, once the design has come far enough.
  bool byDefault = false;
  /// The names of all the files that it may write. `*` stands for any text.
  std::vector<std::string> files;
  std::vector<OptionInfo> options;
  std::function<Emitter(std::span<const NamedValue>)> configure;
  Admission admit;

  bool writes(const std::string& file) const;
};

struct NoOptions {};

template <class Options = NoOptions>
class PassBuilder : public OptionTable<PassBuilder<Options>, Options> {
 public:
  explicit PassBuilder(PassInfo info) : info_(std::move(info)) {}

  PassInfo run(std::function<void(Design&, const Options&, Context&, ReportNode&)> body) {
    info_.options = this->options();
    info_.configure = [table = OptionTable<PassBuilder, Options>(*this),
                       body = std::move(body)](std::span<const NamedValue> values) -> PassRunner {
      return [options = table.read(values), body](Design& design, Context& context,
                                                  ReportNode& figures) {
        body(design, options, context, figures);
      };
    };
    return std::move(info_);
  }

 private:
  PassInfo info_;
};

template <class Options = NoOptions>
class BackendBuilder : public OptionTable<BackendBuilder<Options>, Options> {
 public:
  explicit BackendBuilder(BackendInfo info) : info_(std::move(info)) {}

  BackendInfo emit(std::function<std::vector<OutputFile>(const Design&, const Options&)> body) {
    info_.options = this->options();
    info_.configure = [table = OptionTable<BackendBuilder, Options>(*this),
                       body = std::move(body)](std::span<const NamedValue> values) -> Emitter {
      return [options = table.read(values), body](const Design& design) {
        return body(design, options);
      };
    };
    return std::move(info_);
  }

  /// Declares a back end that has one file and no options.
  BackendInfo emitText(const std::function<std::string(const Design&)>& text) {
    return emit([name = info_.files[0], text](const Design& design, const Options&) {
      return std::vector<OutputFile>{{name, text(design)}};
    });
  }

 private:
  BackendInfo info_;
};

class Registry {
 public:
  /// Names are unique among passes and back ends together.
  void add(PassInfo pass);
  void add(BackendInfo backend);

  const std::vector<PassInfo>& passes() const { return passes_; }
  const std::vector<BackendInfo>& backends() const { return backends_; }

  bool has(std::string_view name) const;
  /// Each checks the call's name and the names of its options.
  const PassInfo& pass(const PassCall& call) const;
  const BackendInfo& backend(const PassCall& call) const;

 private:
  void requireNew(const std::string& name) const;

  std::vector<PassInfo> passes_;
  std::vector<BackendInfo> backends_;
};

}  // namespace fabc
