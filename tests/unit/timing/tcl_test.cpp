#include "compiler/frontend/tcl/interpreter.h"
#include "tests/support/harness.h"

namespace fabc::test {
namespace {

/// The script's result, or its error with the line and the column.
std::string runTcl(const std::string& script) {
  Sources sources;
  tcl::Interpreter tcl(sources);
  try {
    return tcl.run({script, sources.add("in.tcl", script).start(), true});
  } catch (const Diagnostic& error) {
    return concat(error.loc.line, ':', error.loc.column, ": ", error.message);
  }
}

TEST(Tcl, GivesTheResultsOfTcl) {
  for (const auto& [script, result] : std::vector<std::pair<std::string, std::string>>{
           {"expr 7 / 2", "3"},
           {"expr -7 / 2", "-4"},
           {"expr 7 / 2.", "3.5"},
           {"expr 10 * .2", "2.0"},
           {"expr {1 + 2 * 3 ** 2 - 1e-1}", "18.9"},
           {"expr {0 && [exec x] || 2 >= 2}", "1"},
           {"expr {1 != 1 ? $unset : max(1, 2.5)}", "2.5"},
           {"set a 1; set b \"$a ${a}x \\$a\"", "1 1x $a"},
           {"set a {$b [c]}", "$b [c]"},
           {"set x(k) 3; set k k; set y $x($k)", "3"},
           {"llength [list a {b c} \"\" \\{]", "4"},
           {"lindex [list a \"b }\"] end", "b }"},
           {"lreplace {a b c} 1 1", "a c"},
           {"lreplace {a b c} -1 -1", "a b c"},
           {"lsearch {a bc} b*", "1"},
           {"foreach {a b} {1 2 3 4} { if {$a == 1} continue; lappend r $b }; set r", "4"},
           {"if 0 {set a 1} elseif 1 then {set a 2} else {set a 3}", "2"},
           {"proc f {n} { if {$n < 2} { return 1 }; expr {$n * [f [expr {$n - 1}]]} }; f 5", "120"},
           {"list a \\\r\n  b\r\n", "a b"}})
    EXPECT_EQ(runTcl(script), result) << script;
}

TEST(Tcl, TakesWhatTimingToolsAdd) {
  EXPECT_EQ(runTcl("set i 2; list a[3] b[*] [list c[$i]]"), "a[3] b[*] c[2]");
  EXPECT_EQ(runTcl("list [list{a}] # comment"), "a");
}

TEST(Tcl, PointsAtFaults) {
  EXPECT_EQ(runTcl("if 1 {\n  set a $b\n}"), "2:9: the variable `b` is not set");
  EXPECT_THAT(runTcl("set a {"), HasSubstr("1:7: this `{` is never closed"));
  EXPECT_THAT(runTcl("forech a b c"), HasSubstr("did you mean `foreach`?"));
  EXPECT_THAT(runTcl("expr 1 / 0"), HasSubstr("divides by zero"));
}

TEST(Tcl, IsBoundedAndTouchesNothing) {
  EXPECT_THAT(runTcl("while 1 {}"), HasSubstr("too much work"));
  EXPECT_THAT(runTcl("proc f {} { f }; f"), HasSubstr("nests more than"));
  EXPECT_THAT(runTcl("expr " + std::string(5000, '(')), HasSubstr("nests more than"));
  EXPECT_THAT(runTcl("exec true"), HasSubstr("is not allowed"));
  EXPECT_THAT(runTcl("open a w"), HasSubstr("is not allowed"));
}

}  // namespace
}  // namespace fabc::test
