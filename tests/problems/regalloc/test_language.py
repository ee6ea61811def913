"""Programs as people and generators write them. Each is compared with its results as formulas."""

import re

import pytest

import cnfkit
from cnfkit import InputError, Kernel, RegisterAllocation
from cnfkit.support.errors import CnfkitWarning


def results(kernel):
    terms = kernel.names[: kernel.inputs]
    for name, arguments, _ in kernel.operations:
        words = [terms[a] if isinstance(a, int) else str(a.number) for a in arguments]
        terms.append(f"{name}({','.join(words)})")
    return " ".join(f"{output.name}={terms[output.value]}" for output in kernel.outputs)


def read(text, **options):
    kernel = Kernel(text, **options)
    problem = RegisterAllocation(kernel, 5)
    problem.check(problem.trivial()[1])
    return results(kernel)


@pytest.mark.parametrize(
    "text",
    [
        "t := a + b\nx := t * c",
        "t <- a + b\nx<-t*c",
        "t ← a + b\nx ← t \u00d7 c",
        "a + b -> t\nt * c → x",
        "1. t = a + b\n2.x = t * c",
        "(1) t := a + b\n(2) x := t * c",
        "100: t = a + b\n101: x = t * c\n102:",
        "1) t = a + b\n2) x = t * c",
        "1\tt = a + b\n2\tx = t * c",
        "B1:\nt = a + b\nL2: x = t * c",
        "begin\n  t := a + b;\n  x := t * c\nend",
        "double t = a + b, x = t * c;",
        "double t, x;\nt = a + b; x = t * c;",
        "const auto t = a + b;\nstatic const unsigned long\n  x = t * c;",
        "const std::complex<double> t = a + b;\nScalar const x = t * c;",
        "let t = a + b;\nlet mut x: f64 = t * c;",
        "var t float64 = a + b\nx := t * c",
        "t: float = a + b\nx: float = t * c",
        "t = a + b, x = t * c;",
        "// sum\nt = a + b; /* if so,\n goto it */ x = /**/ t * c; // for x",
        "t = a + b  // sum\nx = t * c // the last step",
        "// steps\nt = a + b // 1\nx = t * c // t",
        "% the sum\nt = a + b; % first\nx = t * c;",
        "! the sum\nt = a + b\nx = t * c",
        "t = a +\n  b\nx = t\n  * c",
        "t = (a\n  + b)\nx =\n  t * \\\n  c",
        "t = a + ...\n  b;\nx = t .* c;",
        "t = a &\n  + b\nx = t * c",
        "t = a + &\n  b\nx = t * c",
        "      T = a\n     @ + b\n      x = t * c",
        "{ E t; t = a + b;\n{ E x; x = t * c; } }",
        "t = (uint64_t)a + (unsigned long) (b); x = (my_type)(t) * static_cast<long>(c);",
        "t = +a + b; x = t; x *= c;",
        "#include <math.h>\n#define C c\nvoid f(double a, double b)\n{\n double t = a + b;\n"
        " double x = t * C;\n}",
        "[(t, a + b), (x, t*c)]",
        "(t, a + b)\n(x, t*c)",
    ],
)
def test_ways_to_write_one_program(text):
    assert read(text) == "t=ADD(a,b) x=MUL(ADD(a,b),c)"


@pytest.mark.parametrize(
    ("text", "term"),
    [
        ("0.5*a + 1e-3 - .5f + 2.D0", "ADD(SUB(ADD(MUL(0.5,a),0.001),0.5),2.0)"),
        ("a & UINT64_C(0xff) | 1_000u ^ 0b11 + 0x1p-1", "OR(AND(a,255),XOR(1000,ADD(3,0.5)))"),
        ("-a**2**-b", "NEG(POW(a,POW(2,NEG(b))))"),
        ("a**-2*b", "MUL(POW(a,-2),b)"),
        ("a.^2./b^3", "DIV(POW(a,2.0),POW(b,3))"),
        ("~a & !b == c < -d", "AND(NOT(a),EQ(LNOT(b),LT(c,NEG(d))))"),
        ("a<-b", "LT(a,NEG(b))"),
        ("a && b || not c >= d", "LOR(LAND(a,b),LNOT(GE(c,d)))"),
        ("a mod b + minus c", "ADD(MOD(a,b),NEG(c))"),
        ("a > b ? a : 0", "SELECT(GT(a,b),a,0)"),
        ("fma(a, -b, f(g(), c + 1))", "fma(a,NEG(b),f(g(),ADD(c,1)))"),
        (
            "std::pow(a, 2) + numpy.linalg.norm(b) * math.pi",
            "ADD(std::pow(a,2),MUL(norm(b),math.pi))",
        ),
        ("ADD(a, b) + LOAD(c)", "ADD(ADD_(a,b),LOAD_(c))"),
        ("(a) - (double) -b * (size) * 2.0", "SUB(a,MUL(MUL(NEG(b),size),2.0))"),
        ("a + b <<< 7 ^ c >>> 2", "XOR(rotl(ADD(a,b),7),rotr(c,2))"),
        ("a and b xor c rightrotate 6", "XOR(LAND(a,b),rotr(c,6))"),
        ("BYTW(&(W[2]), a)", "BYTW(W[2],a)"),
        ("a--1.0", "SUB(a,-1.0)"),
        ("p->re * (*p).re + *q * q[0] + *(q + 1)", "ADD(ADD(MUL(p->re,p->re),MUL(*q,*q)),*(q+1))"),
        ("m[1][2] - m[1, 1 + 1] + s.v[i].x", "ADD(SUB(m[1][2],m[1][2]),s.v[i].x)"),
    ],
)
def test_expressions(text, term):
    assert read(f"x = {text}") == f"x={term}"
    shown = "\n".join(Kernel(f"x = {text}").ssa_lines())
    assert read(shown) == f"x={term}"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("t = a + b\nu = t * t\nreturn t", "t=ADD(a,b)"),
        ("y[0] = a; t = b\nreturn (a - b);", "y[0]=a result=SUB(a,b)"),
        ("y[0] = a + b; t = a - b\nout t", "t=SUB(a,b)"),
        ("y[0] = a; y[1] = b; z[0] = c\nout y", "y[0]=a y[1]=b"),
        (
            "y[i] += a; y[i + 1] = y[1 + i] * y[i]",
            "y[i]=ADD(y[i],a) y[1+i]=MUL(y[1+i],ADD(y[i],a))",
        ),
        ("t = a[j]; a[i] = x; a[k] = t; z.re = a[k]", "a[i]=x a[k]=a[j] z.re=a[j]"),
        ("p[i].x = a; q[0] = p[j].y", "p[i].x=a q[0]=p[j].y"),
        ("i = 2; a[i] = x; y[0] = a[2] + a[i - 1]", "a[i]=x y[0]=ADD(x,a[i-1])"),
        ("double t = a; { double t = b; y[0] = t; } y[1] = t;", "y[0]=b y[1]=a"),
        ("{ double t = b; y[0] = t; } y[1] = t;", "y[0]=b y[1]=t_2"),
        ("a, b = b, a + b", "a=b b=ADD(a,b)"),
        ("a, b = v\nx = y = a * b\nout x, y", "x=MUL(v[0],v[1]) y=MUL(v[0],v[1])"),
        ("i++; --j;", "i=ADD(i,1) j=SUB(j,1)"),
        ("param a\nparam b\nt = call f, 2", "t=f(a,b)"),
        ("double s[3] = {a}; y[0] = s[0] + s[2];", "y[0]=ADD(a,0)"),
        ("const double *p = v; double &r = v[1]; r = p[0]; y[0] = p[1];", "v[1]=p[0] y[0]=p[0]"),
        ("void f(double a, double &r) { double t = -a; r = t * t; }", "r=MUL(NEG(a),NEG(a))"),
        ("double &r = a; r = r * b; y[0] = a;", "y[0]=MUL(a,b)"),
        ("double g;\ndouble f(double a) { g = -a; return a; }", "g=NEG(a) a=a"),
        ("seen = []\ndef f(a):\n  return -a", "result=NEG(a)"),
        ("def f(g, a):\n  return g(a)", "result=g(a)"),
        ("V t = LD(&(x[1]), s, &(x[0])); ST(&(y[0]), -t, s, &(y[0]));", "y[0]=NEG(x[1])"),
        ("public class C {\n static int f(int[] a) { return -a[0]; }\n}", "result=NEG(a[0])"),
        ("v = [a -b; a - b (1 // 3)];", "v[0]=a v[1]=NEG(b) v[2]=SUB(a,b) v[3]=DIV(1,3)"),
        ("([(x0, a + b)], [x0**2, x0])", "result=POW(ADD(a,b),2) x0=ADD(a,b)"),
        ("([], [Matrix([\n[-a],\n[-b]])])", "result=NEG(a) result_2=NEG(b)"),
        ("w[15] = a; y[0] = w[(0 - 1) & 15]", "w[15]=a y[0]=a"),
        ("d ^= a; d <<<= 16;", "d=rotl(XOR(d,a),16)"),
        ("int y = x >>> 010;", "y=ushr(x,8)"),
        ("int f(int x) { return x >>> 1; }", "result=ushr(x,1)"),
        ("A<B<C<int>>> y = -x;", "y=NEG(x)"),
        (
            "long s = 1;\nlong f() { s ^= s << 7; return -s; }",
            "s=XOR(s,SHL(s,7)) result=NEG(XOR(s,SHL(s,7)))",
        ),
        (
            "int f(int a) { static int n = 0, k = 2; n++; return a * k; }",
            "n=ADD(n,1) result=MUL(a,2)",
        ),
        ("int t; int g(int t) { t++; return t; } void f() { t = g(a); }", "t=g(a)"),
        ('const info d = {"f", &G};\nint f(int a) { return -a; }', "result=NEG(a)"),
        ("@1=(a*b), [sin(@1), (@1+1)]", "result=sin(MUL(a,b)) result_2=ADD(MUL(a,b),1)"),
        (
            "f:(i0)->(o0) SXFunction\nAlgorithm:\n@0 = input[0][0];\noutput[0][0] = sq(@0);",
            "output[0][0]=sq(input[0][0])",
        ),
        ("if = 3 - do; for = (long) - if\nout for", "for=SUB(long,SUB(3,do))"),
        ("x = --a # if not /* this\ny = x", "x=NEG(NEG(a)) y=NEG(NEG(a))"),
    ],
)
def test_names_and_results(text, expected):
    assert read(text) == expected


GENERATED = {
    """
    #include "twiddle.h"
    typedef struct { double re, im; } pair;
    static const double HALF = 0.5;
    double helper(double);
    namespace kernels {
    static void pair_sum(const R *restrict ri, R *ro, stride is, stride os)
    {
         DK(KP250000000, +0.25);
         {
          E T1, T2;
          T1 = ri[0];
          T2 = ri[WS(is, 1)];
          ro[WS(os, 1)] = FNMS(KP250000000, T1, T2);
          ro[0] = HALF * (T1 + T2);
         }
    }
    }
    """: "ro[WS(os,1)]=FNMS(0.25,ri[0],ri[WS(is,1)]) ro[0]=MUL(0.5,ADD(ri[0],ri[WS(is,1)]))",
    """
    static INLINE void field_pick(uint64_t out1[1], field_uint1 arg1, const element arg2) {
      uint64_t x1;
      field_uint128 x2;
      field_cmovznz_u64(&x1, arg1, (arg2[0]), UINT64_C(0x7));
      x2 = ((field_uint128)x1 * (arg2[1]));
      out1[0] = (x2 >> 44);
    }
    """: "out1[0]=SHR(MUL(field_cmovznz_u64(arg1,arg2[0],7),arg2[1]),44)",
    """
    template <typename Scalar>
    void Step(const Eigen::Matrix<Scalar, 2, 1>& v, Eigen::Matrix<Scalar, 2, 1>* const res) {
      const Scalar _tmp0 = v(0, 0) * v(1, 0);
      Eigen::Matrix<Scalar, 2, 1>& _res = (*res);
      _res(1, 0) = -_tmp0;
    }
    """: "_res(1,0)=NEG(MUL(v(0,0),v(1,0)))",
    '''
    import numpy
    from math import *

    @jit(cache=True)
    def step(self, x: float, n=2) -> list:
        """Return it, if
        it is there."""
        data = self.data
        r = numpy.zeros((2, 1))
        r[0] = data[0] // n
        r[1] = x & n == r[2]
        return r
    ''': "r[0]=DIV(data[0],n) r[1]=EQ(AND(x,n),0)",
    """
    function [s,d] = both(in1,k)
    %BOTH  s = both(in1,k)
    t2 = in1(1,:);
    s = t2.*k^2;
    d = [t2,-k];
    end
    """: "s=MUL(in1(1,:),POW(k,2)) d[0]=in1(1,:) d[1]=NEG(k)",
    """
    REAL*8 function f(x, v)
    implicit none
    REAL*8, intent(in) :: x  ! for now
    REAL*8, intent(in), dimension(1:2) :: v
    REAL*8 :: x0
    REAL*8, parameter :: pi = 3.25d0
    x0 = pi*X &
          + v(2)
    f = x0**2
    end function
    """: "f=POW(ADD(MUL(3.25,x),v(2)),2)",
    """
    #ifdef PREFIXED
      #define NAMED(ID) JOIN(PREFIX, ID)
    #else
      #define NAMED(ID) my_ ## ID
    #endif
    #define casadi_f0 NAMED(f0)
    void casadi_f0(const double** arg, double** res) {
      a0=arg[0]? arg[0][1] : 0;
      a0=sin(a0);
      if (res[0]!=0) res[0][0]=a0;
    }
    int f_n_in(void) { return 1; }
    """: "res[0][0]=sin(arg[0][1])",
}


@pytest.mark.parametrize(
    "text", GENERATED, ids=["fftw", "fiat", "eigen", "python", "matlab", "fortran", "casadi"]
)
def test_whole_functions(text):
    assert read(text) == GENERATED[text]


@pytest.mark.parametrize(
    ("macros", "code", "expected"),
    [
        ("ROT(x, n) ((x) << (n) | (u32)(x) >> (32 - n))", "y = ROT(a, 7);", "y=ROT(a,7)"),
        ("F(x) (x + t)", "y = F(a) * b;", "y=MUL(ADD(a,t),b)"),
        ("K t|F(x) (x + K)", "y = F(F(a));", "y=ADD(ADD(a,t),t)"),
        ("C(i) poly[5 - i]", "y = C(2) * poly[3];", "y=MUL(poly[5-2],poly[5-2])"),
        ("Q(a, b) (a += b, \\\n b ^= a)", "Q(p,\n q);", "p=ADD(p,q) q=XOR(q,ADD(p,q))"),
        ("Q(a, b) a -= b;", "Q(p, q)\nQ(p, r * s)", "p=SUB(SUB(p,q),MUL(r,s))"),
        (
            "R(f, a, s) do { (a) += f((s)->x); } while (0)",
            "R(g, v[0], p);",
            "v[0]=ADD(v[0],g(p->x))",
        ),
        ("N 2|S(i) x##i = -w ## i", "S(N);", "xN=NEG(wN)"),
        ("N 2|S(i) x##i = -w ## i|T(i) S(i)", "T(N);", "x2=NEG(w2)"),
        ("LOG(...)", "y = -a;", "y=NEG(a)"),
        ("G(x) (x * k)|H(k) G(k)", "y = H(a);", "y=MUL(a,k)"),
        ("h(i) (t[i])", "h(0) += a;", "t[0]=ADD(t[0],a)"),
        ("STEP() n++|n n", "STEP();", "n=ADD(n,1)"),
    ],
)
def test_macros(macros, code, expected):
    lines = [f"#define {macro}" for macro in re.split(r"\|(?! )", macros)]
    assert read("\n".join([*lines, f"{{ {code} }}"])) == expected


SEVERAL = "double sq(double x) { return x * x; }\ndouble f(double a) { return sq(a) + 1; }\n"


def test_choosing_a_function(file):
    assert read(SEVERAL) == "result=ADD(sq(a),1)"
    assert read("int k = 0; void set() { k++; } int f() { return k; }", function="f") == "k=k"
    text = SEVERAL + "double g(double a) { return -a; }"
    with pytest.raises(InputError, match="3 functions; give --function with one of sq, f, g"):
        Kernel(text)
    problem = RegisterAllocation(cnfkit.read_program(file(text), function="g"), 1)
    assert results(RegisterAllocation.from_record(problem.record()).program) == "result=NEG(a)"


@pytest.mark.parametrize(
    ("text", "warning", "expected"),
    [
        ("mulx(&l, &h, a, -b);", "2 results", "l=mulx.1(a,NEG(b)) h=mulx.2(a,NEG(b))"),
        ("q, r = divmod(a, b)", "2 results", "q=divmod.1(a,b) r=divmod.2(a,b)"),
        ("x = a[i]; i = i + 1; y[0] = x - a[i]", "subscript is not an", "y[0]=SUB(a[i],a[i].2)"),
        ("double y = x - (int)x - (char)x;", "cast to int is read as", "y=SUB(SUB(x,x),x)"),
        ("uint128_t y = static_cast<uint64_t>(x);", "cast to uint64_t", "y=x"),
        ("q = a // b", "read as a division", "q=DIV(a,b)"),
        ("t = a + b // sum", "read as a comment", "t=ADD(a,b)"),
        ("d := b^2 - c", "read as a power", "d=SUB(POW(b,2),c)"),
        ("d = b^2 - c", "read as an exclusive or", "d=XOR(b,SUB(2,c))"),
        ("x = state(1, 2)", "'state' is read as a function", "x=state(1,2)"),
        ("#define N 4\nx = a * N", "is a comment", "x=MUL(a,N)"),
    ],
)
def test_a_guess_gets_one_warning(text, warning, expected):
    with pytest.warns(CnfkitWarning, match=warning) as caught:
        assert read(text) == expected
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x = a\nif (x > b) { x = b; }", "line 2, column 1: 'if' is a branch"),
        ("(1) x := a\n(2) ifFalse x goto (1)", "line 2.* is a branch"),
        ("x = a if c else b", "'if' is a branch"),
        ("x = c ? a + 1 : b", "'\\?' is a branch"),
        ("x = Piecewise((a, a > 0), (b, True))", "'Piecewise' is a branch"),
        ("#ifdef A\ndouble x = a;\n#else\ndouble x = b;\n#endif", "line 1.*'#ifdef' is a branch"),
        ("void f(int n) {\nfor (i = 0; i < n; ++i) y[i] = 0;\n}", "line 2.*'for' starts a loop"),
        ("def f(n):\n  while n:\n    n -= 1", "'while' starts a loop"),
        ("do i = 1, n\n x = x + i\nend do", "'do' starts a loop"),
        ("define i32 @f(i32 %a) {\n  ret i32 %a\n}", "line 1: this is LLVM IR"),
        ("%3 = fmul fast double %1, %2", "LLVM IR"),
        ("f:\n  movq %rdi, %rax\n  ret", "line 2.*this is assembly"),
        ("LD R1, a\nADD R1, R1, R2", "this is assembly"),
        ("  .text\n  lw $t0, 0($sp)", "this is assembly"),
        ("add r1, r2 => r3", "this is assembly"),
        ("a[i] = x\nz = a[j]", "line 2, column 5: reading a\\[j\\] may alias .* a\\[i\\]"),
        ("a[0] = x; a[i] = y; z = a[0]", "may alias"),
        ("a[i] = x; i = j; z = a[i]", "may alias"),
        ("*p = x; z = p[k]", "may alias"),
        ("p = a + 4; z = *p", "p' is computed, so \\*p may alias"),
        ("double *p = a + 4;", "may alias"),
        ("q = p; p[0] = x; z = q[0]", "may alias"),
        ("q = p; q->x = 1", "may alias"),
        ("p = &a", "an address is no operand"),
        ("a[0] = x; z = sum(a)", "'a' is an array or a pointer"),
        ("x = a[i++];", "'\\+\\+' inside an expression"),
        ("x = i-- + 1.0;", "'--' inside an expression"),
        ("x = a; swap(x, y);", "'swap' has no result"),
        ("x = a; bump(&x);", "may read x as well as write it"),
        ("x = a\nprint x;", "'print' is not an assignment"),
        ("x = v.norm()", "a method is not read"),
        ("return a\nx = b", "line 2.*after the 'return'"),
        ("def f(a):\n  return a < b < c", "cannot be chained"),
        ("x = a\n  b + c", "line 2.*expected '='"),
        ("x = a * 0,5", "expected an operator, but found ','"),
        ("def f(a):\n  return -a\ny = f(b) * c", "outside the function 'f'"),
        ("x = a * (a)(b)", "expected an operator, but found '\\('"),
        ("#define F(a, b) a += b\n{ F(x); }", "line 2.*defined for \\(a, b\\), but is given 1"),
        ("#define F(i) (w[i] += 1)\n{ x = F(0) * 2; }", "line 2.*found '\\+='"),
        ("#define NEXT ++i\n{ x = NEXT; }", "inside an expression"),
        ("#define F(a) a[0]\n{ x = " + "F(" * 99 + "a" + ")" * 99 + "}", "nested too deeply"),
        ("*y++ = a;", "inside an expression"),
        ("int s;\nint g(int a) { s += a; return a; }\nint f() { return g(b) + s; }", "line 3.*'s'"),
        ("int s; int g() { return s; } int f() { s = -a; return g(); }", "shares the variable 's'"),
        (
            "int g(int &r) { r++; return r; } int f() { return g(a) + a; }",
            "shares the variable 'r'",
        ),
        ("void f() { for (;;) {} }\nvoid f() {}", "starts a loop"),
        ("int k = a.b();\nint f() { return k; }", "a method"),
        ("x = a; /* b", "comment is never closed"),
        ("x = " + "a[" * 50 + "0" + "]" * 50, "nested too deeply"),
    ],
)
@pytest.mark.filterwarnings("ignore::cnfkit.support.errors.CnfkitWarning")
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        Kernel(text)
