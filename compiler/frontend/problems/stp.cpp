#include "compiler/frontend/problems/stp.h"

#include <llvm/ADT/StringExtras.h>

#include "compiler/frontend/language/shapes.h"
#include "compiler/frontend/problems/elaborate_layout.h"

namespace fabc {
namespace {

constexpr size_t kMostItems = 100'000;

class StpParser {
 public:
  StpParser(const SourceFile& file, Diagnostics& diagnostics)
      : file_(file),
        diagnostics_(diagnostics),
        layout_{.name = stemOf(file), .loc = file.start()} {}

  Layout run() {
    for (llvm::StringRef rest = file_.text; !rest.empty(); rest = rest.split('\n').second) {
      ++lineNumber_;
      line_ = rest.split('\n').first;
      words_.clear();
      llvm::SplitString(line_.split('#').first, words_);
      if (!words_.empty()) diagnostics_.attempt([&] { readLine(); });
    }
    diagnostics_.stopIfErrors();
    checkCount(terminalCount_, terminals_.size(), "terminal");
    checkCount(obstacleCount_, layout_.obstacles.size(), "obstacle");
    if (section_.valid())
      fail(Code::Syntax, section_, "this section has no `END`; is the file cut short?");
    if (terminals_.empty())
      fail(Code::Missing, file_.start(), "there is no terminal; expected lines `DD id x y`");
    layout_.nets.push_back({layout_.name,
                            terminals_[0].loc,
                            {terminals_[0]},
                            {terminals_.begin() + 1, terminals_.end()}});
    checkTerminals(layout_, diagnostics_);
    return std::move(layout_);
  }

 private:
  SourceLoc locOf(llvm::StringRef text) const {
    return file_.at(lineNumber_, text.data() - line_.data() + 1, text.size());
  }
  SourceLoc lineLoc() const { return locOf(line_.trim()); }
  bool is(llvm::StringRef keyword) const { return words_[0].equals_insensitive(keyword); }

  void expectForm(llvm::StringRef form) const {
    if (words_.size() != form.count(' ') + 1)
      fail(Code::Syntax, lineLoc(), "expected `", form.str(), '`');
  }

  Value integer(size_t word) const {
    llvm::StringRef digits = words_[word];
    digits.consume_front("+");
    int64_t number = 0;
    if (digits.getAsInteger(10, number)) {
      fail(Code::Syntax, locOf(words_[word]),
           "expected a whole number of at most 16 digits, found ", quote(words_[word]));
    }
    return Value::ofInteger(number, locOf(words_[word]));
  }

  Vertex point(size_t word) const {
    return vertexOf({.kind = Value::Kind::Tuple, .items = {integer(word), integer(word + 1)}});
  }

  void readLine() {
    if (ended_) fail(Code::Syntax, lineLoc(), "nothing may follow `EOF`");
    if (is("SECTION")) {
      section_ = lineLoc();
      inComments_ = words_.size() > 1 && words_[1].startswith_insensitive("Comment");
    } else if (is("END")) {
      section_ = {};
      inComments_ = false;
    } else if (is("EOF")) {
      ended_ = true;
    } else if (inComments_) {
      const llvm::StringRef name = line_.trim().drop_front(words_[0].size()).trim().trim('"');
      if (is("Name") && !name.empty()) layout_.name = name.str();
    } else if (!is("33D32945")) {
      readItem();
    }
  }

  void readItem() {
    if (is("Nodes") || is("Obstacles")) {
      expectForm(is("Nodes") ? "Nodes count" : "Obstacles count");
      (is("Nodes") ? terminalCount_ : obstacleCount_) = integer(1);
    } else if (is("DD")) {
      expectForm("DD id x y");
      integer(1);
      requireRoom(terminals_.size(), "terminals");
      terminals_.push_back({point(2), lineLoc()});
    } else if (is("RR")) {
      expectForm("RR x1 y1 x2 y2");
      requireRoom(layout_.obstacles.size(), "obstacles");
      const Vertex first = point(1);
      Shape& shape = layout_.obstacles.emplace_back(Shape::rectangle(first, point(3)));
      shape.name = llvm::join(words_, " ");
      shape.loc = lineLoc();
    } else if (is("E") || is("Edges") || is("A") || is("Arcs")) {
      fail(Code::UnknownFormat, lineLoc(),
           "this is a Steiner problem in a graph; only terminals in a plane are read");
    } else {
      fail(Code::Syntax, locOf(words_[0]), "expected `DD id x y` or `RR x1 y1 x2 y2`, found ",
           quote(words_[0]));
    }
  }

  void requireRoom(size_t count, std::string_view what) const {
    if (count >= kMostItems)
      fail(Code::LimitExceeded, lineLoc(), "there may be at most ", kMostItems, ' ', what);
  }

  /// A file that was cut short would otherwise pass for a smaller instance.
  static void checkCount(const std::optional<Value>& declared, size_t found,
                         std::string_view noun) {
    if (!declared || std::cmp_equal(declared->integer, found)) return;
    fail(Code::OutOfRange, declared->loc, "the file lists ", counted(found, noun), ", and not ",
         declared->integer);
  }

  const SourceFile& file_;
  Diagnostics& diagnostics_;
  Layout layout_;
  std::vector<Terminal2D> terminals_;
  std::optional<Value> terminalCount_;
  std::optional<Value> obstacleCount_;
  SourceLoc section_;  // of the one that is open
  bool inComments_ = false;
  bool ended_ = false;
  size_t lineNumber_ = 0;
  llvm::StringRef line_;
  llvm::SmallVector<llvm::StringRef> words_;
};

}  // namespace

Layout parseStp(const SourceFile& file, Diagnostics& diagnostics) {
  return StpParser(file, diagnostics).run();
}

}  // namespace fabc
