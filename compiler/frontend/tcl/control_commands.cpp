#include "compiler/frontend/tcl/builtins.h"
#include "compiler/frontend/tcl/lists.h"

namespace fabc::tcl {
namespace {

using Flow = Interpreter::Flow;

bool holds(Interpreter& tcl, const Word& condition) {
  return isTrue({evaluateExpression(tcl, condition), condition.loc});
}

/// Returns whether the loop goes on.
bool runBody(Interpreter& tcl, const Word& body) {
  tcl.run(body);
  if (tcl.flow == Flow::Return) return false;
  return std::exchange(tcl.flow, Flow::Normal) != Flow::Break;
}

std::string runIf(Interpreter& tcl, Words words) {
  auto take = [&, at = size_t{1}](std::string_view filler) mutable -> const Word* {
    if (at < words.size() && !filler.empty() && words[at].text == filler) ++at;
    return at < words.size() ? &words[at++] : nullptr;
  };
  while (true) {
    const Word* condition = take("");
    const Word* body = take("then");
    if (body == nullptr) fail(Code::Syntax, words[0].loc, "expected `if {condition} {commands}`");
    if (holds(tcl, *condition)) return tcl.run(*body);
    const Word* other = take("else");
    if (other == nullptr) return "";
    if (other->text != "elseif") return tcl.run(*other);
  }
}

std::string runForeach(Interpreter& tcl, Words words) {
  requireArguments(words, 3, 3, "name list {commands}");
  const std::vector<Word> names = splitList(words[1]);
  const std::vector<Word> items = splitList(words[2]);
  if (names.empty()) fail(Code::Syntax, words[1].loc, "expected the name of a variable");
  for (size_t i = 0; i < items.size();) {
    for (const Word& name : names) tcl.assign(name.text, i < items.size() ? items[i++].text : "");
    if (!runBody(tcl, words[3])) break;
  }
  return "";
}

std::string callProcedure(Interpreter& tcl, const Word& parameters, const Word& body, Words words) {
  tcl.charge(parameters.text.size(), words[0].loc);
  Interpreter::Variables locals;
  Words given = words.subspan(1);
  for (const Word& parameter : splitList(parameters)) {
    const std::vector<Word> parts = splitList(parameter);
    if (parameter.text == "args") {
      locals["args"] = joinList(std::exchange(given, {}));
    } else if (parts.empty() || (given.empty() && parts.size() < 2)) {
      requireArguments(words, SIZE_MAX, 0, parameters.text);
    } else {
      locals[parts[0].text] = given.empty() ? parts[1].text : given[0].text;
      given = given.subspan(given.empty() ? 0 : 1);
    }
  }
  if (!given.empty()) requireArguments(words, SIZE_MAX, 0, parameters.text);
  return tcl.runWith(std::move(locals), body);
}

void defineVariables(Interpreter& tcl) {
  tcl.define("set", [&](Words words) {
    requireArguments(words, 1, 2, "name value");
    if (words.size() == 3) tcl.assign(words[1].text, words[2].text);
    return tcl.valueOf(words[1].text, words[1].loc);
  });
  tcl.define("unset", [&](Words words) {
    for (const Word& name : words.subspan(1)) tcl.unset(name.text);
    return "";
  });
  tcl.define("global", [&](Words words) {
    for (const Word& name : words.subspan(1)) tcl.share(name.text);
    return "";
  });
  tcl.define("incr", [&](Words words) {
    requireArguments(words, 1, 2, "name step");
    int64_t value = integerOf({tcl.find(words[1].text).value_or("0"), words[1].loc});
    if (__builtin_add_overflow(value, words.size() == 3 ? integerOf(words[2]) : 1, &value))
      fail(Code::OutOfRange, words[0].loc, "the result is too large");
    tcl.assign(words[1].text, concat(value));
    return concat(value);
  });
  tcl.define("info", [&](Words words) {
    if (words.size() == 2 && words[1].text == "script")
      return tcl.sources().file(words[0].loc.file).name;
    if (words.size() != 3 || words[1].text != "exists")
      requireArguments(words, SIZE_MAX, 0, "exists name");
    return std::string(tcl.find(words[2].text) ? "1" : "0");
  });
}

void defineLoops(Interpreter& tcl) {
  tcl.define("foreach", [&](Words words) { return runForeach(tcl, words); });
  tcl.define("while", [&](Words words) {
    requireArguments(words, 2, 2, "{condition} {commands}");
    for (bool goesOn = true; goesOn && holds(tcl, words[1]);) goesOn = runBody(tcl, words[2]);
    return "";
  });
  tcl.define("for", [&](Words words) {
    requireArguments(words, 4, 4, "{start} {condition} {step} {commands}");
    for (tcl.run(words[1]); holds(tcl, words[2]) && runBody(tcl, words[4]);) tcl.run(words[3]);
    return "";
  });
  for (const auto& [name, flow] :
       {std::pair("break", Flow::Break), {"continue", Flow::Continue}, {"return", Flow::Return}}) {
    tcl.define(name, [&tcl, wanted = flow](Words words) {
      tcl.flow = wanted;
      return words.size() > 1 ? words.back().text : "";
    });
  }
}

}  // namespace

void defineControl(Interpreter& tcl) {
  defineVariables(tcl);
  defineLoops(tcl);
  tcl.define("if", [&](Words words) { return runIf(tcl, words); });
  tcl.define("expr", [&](Words words) {
    requireArguments(words, 1, SIZE_MAX, "expression");
    Word whole = words[1];
    for (const Word& more : words.subspan(2)) {
      whole.text += ' ' + more.text;
      whole.isVerbatim = false;
    }
    return evaluateExpression(tcl, whole);
  });
  tcl.define("proc", [&](Words words) {
    requireArguments(words, 3, 3, "name {parameters} {commands}");
    tcl.define(words[1].text, [&tcl, parameters = words[2], body = words[3]](Words call) {
      return callProcedure(tcl, parameters, body, call);
    });
    return "";
  });
  tcl.define("source", [&](Words words) {
    constexpr size_t kWorkOfFile = 500'000;
    requireArguments(words, 1, 1, "file");
    tcl.charge(kWorkOfFile, words[0].loc);
    tcl.runFile(tcl.sources().openNamed(words[1].text, words[1].loc));
    return "";
  });
  tcl.define("error", [](Words words) -> std::string {
    fail(Code::CannotObey, words[0].loc, "the script stops: ", quote(words.back().text));
  });
  for (const char* name : {"exec", "open", "socket", "cd", "load", "exit"}) {
    tcl.define(name, [](Words words) -> std::string {
      fail(Code::CannotObey, words[0].loc, quote(words[0].text),
           " is not allowed: a file of constraints can run no program and write no file");
    });
  }
  tcl.ignore("puts");
}

}  // namespace fabc::tcl
