// The .fab language. Rules are left-factored, so that at a syntax error the parser knows exactly
// what could have come next. What the names in a block mean is for the elaborator to say.
grammar Fab;

file: (importClause | netlist | declaration)* EOF;

// The values of command-line options.
expressionList: (expression (',' expression)* ','?)? EOF;

importClause: 'import' (STRING | name ('.' name)*) ';';

declaration
    : kind = ('fabric' | 'plane' | 'grid' | 'design') name parameters? ('extends' postfix)? block;

parameters: '(' (parameter (',' parameter)* ','?)? ')';
parameter: name ('=' expression)?;

block: '{' member* '}';

// `size = (4, 4);`  `cluster { }`  `segment long { }`  `net a = [];`  `minimize power;`
member
    : key = (NAME | 'netlist' | 'fabric' | 'let' | 'input' | 'output' | 'clock')
      ( '=' value ';'
      | block
      | route ';'
      | subject = expression (block | '=' value ';' | route? ';')
      );

value: route | expression;
route: 'from' origins = expression ('to' targets = expression)? | 'to' targets = expression;

netlist: 'netlist' name parameters? body;
body: '{' statement* '}';

statement
    : kind = ('input' | 'output' | 'clock' | 'wire') signal (',' signal)* ';'          # signals
    | 'reg' name dimension* 'on' edge = ('rising' | 'falling')? clock = unary
      ('async' reset = unary)? ('=' initial = expression)? ';'                         # register
    | 'let' name '=' expression ';'                                                    # constant
    | 'for' name 'in' expression '..' expression body                                  # loop
    | 'if' expression body ('else' (body | statement))?                                # choice
    | postfix (assigned | declared (',' declared)*) ';'                                # other
    ;

assigned: op = ('=' | '<=' | ':') given = expression ('if' condition = expression)?;
// What follows `memory` or `inout`, which are no reserved words.
declared: name dimension* ('on' edge = ('rising' | 'falling')? clock = unary)? ('=' expression)?;

signal: name dimension* ('=' expression)?;
dimension: '[' expression ']';

// Precedence is applied to the flat list of operators afterwards. That keeps the parser's
// recursion, and its time, independent of the length of a chain.
expression: unary (binaryOperator unary)* ('?' expression ':' expression)?;

binaryOperator
    : '*' | '/' | '%' | '+' | '-' | '<<' | '>>' | '&' | '^' | '|'
    | '==' | '!=' | '<' | '<=' | '>' | '>=' | '&&' | '||';

unary: op = ('-' | '~' | '!' | '&' | '|' | '^') unary | postfix;
postfix: primary suffix*;

suffix
    : '[' expression (':' expression)? ']'                 # index
    | '(' (argument (',' argument)* ','?)? ')'             # call
    | '.' name                                             # field
    ;

argument: expression ('=' expression)?;

primary
    : NUMBER unit = NAME?                                  # number
    | PERCENTAGE                                           # percentage
    | STRING                                               # string
    | truth = ('true' | 'false')                           # boolean
    | (name | 'netlist')                                   # reference
    | '(' expression (',' expression)* ')'                 # tuple
    | '[' (expression (',' expression)* ','?)? ']'         # list
    ;

name: NAME | 'in';

PERCENTAGE: DECIMAL '%';
NUMBER: DECIMAL | '0x' [0-9a-fA-F_]+ | '0b' [01_]+;
NAME: [a-zA-Z_] [a-zA-Z0-9_]*;
STRING: '"' (~["\\\r\n] | '\\' ~[\r\n])* '"';

BLANK: [ \t\r\n\f]+ -> skip;
LINE_COMMENT: '//' ~[\r\n]* -> skip;
BLOCK_COMMENT: '/*' .*? '*/' -> skip;

// Faults, as tokens, so that they are reported in the language's terms.
OPEN_STRING: '"' (~["\\\r\n] | '\\' ~[\r\n])*;
OPEN_COMMENT: '/*' (~'*' | '*'+ ~[*/])* '*'* EOF;
STRAY: .;

fragment DECIMAL: [0-9] [0-9_]* ('.' [0-9]+)? ([eE] [+-]? [0-9]+)?;
