// Checks the syntax, properties, values and variables of style sheets. tests/lint/lint.py runs it.
const css = require('css-tree');
const fs = require('fs');

for (const file of process.argv.slice(2)) {
  const complain = (line, message) => {
    console.log(`${file}:${line}: error: ${message.split('\n')[0]}`);
    process.exitCode = 1;
  };
  const tree = css.parse(fs.readFileSync(file, 'utf8'),
      {positions: true, onParseError: (error) => complain(error.line, error.message)});
  const declarations = css.findAll(tree, (node) => node.type === 'Declaration');
  const defined = new Set(declarations.map(({property}) => property));
  for (const {property, value, loc} of declarations) {
    if (property.startsWith('--')) continue;
    const variables = css.findAll(value, (node) => node.type === 'Function' && node.name === 'var')
        .map((call) => call.children.first.name);
    for (const name of variables.filter((variable) => !defined.has(variable)))
      complain(loc.start.line, `${name} is not defined`);
    const error = variables.length > 0 ? css.lexer.checkPropertyName(property) :
                                         css.lexer.matchProperty(property, value).error;
    if (error) complain(loc.start.line, `${property}: ${error.message}`);
  }
}
