// The judge of JavaScript, TypeScript and their settings. The argument is the folder of the `typescript` package.

const ts = require(process.argv[2]);

const KINDS = new Map(Object.entries({
    ArrowFunction: "Arrow",
    AsExpression: "As",
    AwaitExpression: "Await",
    CallExpression: "Call",
    ConditionalExpression: "Conditional",
    DeleteExpression: "Unary",
    ElementAccessExpression: "Index",
    JsxElement: "JsxElement",
    JsxFragment: "JsxElement",
    JsxSelfClosingElement: "JsxElement",
    NewExpression: "New",
    NoSubstitutionTemplateLiteral: "Template",
    NonNullExpression: "NonNull",
    PostfixUnaryExpression: "Update",
    PropertyAccessExpression: "Member",
    RegularExpressionLiteral: "Regex",
    SatisfiesExpression: "Satisfies",
    TaggedTemplateExpression: "TaggedTemplate",
    TemplateExpression: "Template",
    TemplateLiteralType: "Template",
    TypeAssertionExpression: "TypeAssertion",
    TypeOfExpression: "Unary",
    VoidExpression: "Unary",
    YieldExpression: "Yield",
}).map(([theirs, ours]) => [ts.SyntaxKind[theirs], ours]));

function kindOf(node) {
    if (ts.isPrefixUnaryExpression(node)) {
        return ["++", "--"].includes(ts.tokenToString(node.operator)) ? "Update" : "Unary";
    }
    if (!ts.isBinaryExpression(node)) return KINDS.get(node.kind);
    const operator = node.operatorToken.kind;
    if (operator === ts.SyntaxKind.CommaToken) return "Sequence";
    return operator >= ts.SyntaxKind.FirstAssignment && operator <= ts.SyntaxKind.LastAssignment ? "Assignment" : "Binary";
}

// TypeScript counts in UTF-16 code units. Each half of a surrogate pair stands for two of its four bytes.
function byteOffsets(text) {
    const offsets = new Uint32Array(text.length + 1);
    for (let index = 0; index < text.length; index++) {
        const unit = text.charCodeAt(index);
        const isSurrogate = unit >= 0xd800 && unit < 0xe000;
        offsets[index + 1] = offsets[index] + (unit < 0x80 ? 1 : unit < 0x800 || isSurrogate ? 2 : 3);
    }
    return offsets;
}

function judge([path, text]) {
    if (path.endsWith(".json")) {
        const file = ts.parseJsonText(path, text);
        const errors = [...file.parseDiagnostics];
        ts.convertToObject(file, errors);
        return errors.length === 0 && [];
    }
    const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
    const file = ts.createSourceFile(path, text, options);
    if (file.parseDiagnostics.length > 0) return false;

    // A long chain of operators is deeper than the call stack.
    const [offsets, ranges, pending] = [byteOffsets(text), [], [file]];
    while (pending.length > 0) {
        const node = pending.pop();
        const kind = kindOf(node);
        if (kind) ranges.push([kind, offsets[node.getStart(file)], offsets[node.end]]);
        ts.forEachChild(node, child => void pending.push(child));
    }
    return ranges;
}

if (ts.version !== "5.9.3") throw new Error(`this is TypeScript ${ts.version}, and not 5.9.3`);
require("readline").createInterface({ input: process.stdin }).on("line", line => console.log(JSON.stringify(judge(JSON.parse(line)))));
