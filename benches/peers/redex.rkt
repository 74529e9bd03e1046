#lang racket/base
;; Runs one generator of PLT Redex's `stlc+lists` benchmark against the benchmark's own check.
;;
;; Each line of input is `MODEL GENERATOR SEED CAP_SECONDS`, such as `stlc-4 typed 1 10`. The model
;; `sound` has no bug. Each line of output is `FOUND TERMS SECONDS`; loading is not timed.

(require racket/match racket/string)

(define (part model name export)
  (define folder "redex/benchmark/models/stlc+lists/")
  (dynamic-require
   (if (equal? model "sound")
       `(submod (lib ,(string-append folder "generators.rkt")) ,name)
       `(submod (lib ,(string-append folder model ".rkt")) generators ,name))
   export))

(define (hunt model generator seed cap)
  (define next ((part model (string->symbol (string-append generator "-mod")) 'get-generator)))
  (define holds? (part model 'check-mod 'check))
  ;; An exception counts as a find, which can only favour Redex.
  (define (fails?) (with-handlers ([exn:fail? (λ (_) #t)]) (not (holds? (next)))))
  (random-seed seed)
  (collect-garbage)
  (define started (current-inexact-monotonic-milliseconds))
  (let try ([terms 1])
    (define found? (fails?))
    (define seconds (/ (- (current-inexact-monotonic-milliseconds) started) 1000))
    (if (or found? (>= seconds cap))
        (printf "~a ~a ~a\n" (if found? 1 0) terms seconds)
        (try (add1 terms)))))

(for ([line (in-lines)])
  (match-define (list model generator seed cap) (string-split line))
  (hunt model generator (string->number seed) (string->number cap))
  (flush-output))
