// @ts-check
// What each kind of alarm counts, in English, Armenian and Russian.

/** @type {Record<string, string[]>} */
export const alarms = {
  "certificate": ["certificates that end soon", "շուտով լրացող հավաստագրեր", "сертификаты, срок которых истекает"],
  "claim": ["claims on members that are neither repaid nor written off", "անդամների նկատմամբ չմարված և դուրս չգրված պահանջներ", "требования к участникам, не погашенные и не списанные"],
  "clock": ["faults of the nodes' clocks", "հանգույցների ժամացույցների խափանումներ", "сбои часов на узлах"],
  "close_out_blocked": ["close-outs that cannot trade", "հարկադիր փակումներ, որոնք չեն կարող գործարք կնքել", "принудительные закрытия, по которым нельзя заключить сделку"],
  "close_out_overdue": ["close-outs past their deadline", "ժամկետանց հարկադիր փակումներ", "просроченные принудительные закрытия"],
  "close_out_unfunded": ["brokers' shortfalls for close-outs", "բրոքերների միջոցների պակասորդներ հարկադիր փակումների համար", "нехватка средств у брокеров для принудительных закрытий"],
  "damage": ["nodes that have damage, or lack a day", "վնասված կամ թերի տվյալներով հանգույցներ", "узлы с повреждёнными или неполными данными"],
  "dealing_no_cover": ["dealing accounts whose level or stop-out finds no cover", "դիլինգային հաշիվներ, որոնց մակարդակը կամ սթոփ-աութը ծածկույթ չի գտնում", "дилинговые счета, уровень или стоп-аут которых нечем перекрыть"],
  "dealing_unfunded": ["dealers' shortfalls for stop-outs", "դիլերների միջոցների պակասորդներ սթոփ-աութների համար", "нехватка средств у дилеров для стоп-аутов"],
  "disk": ["nodes that are short of disk space", "հանգույցներ, որոնց սկավառակում տեղը քիչ է", "узлы, на которых мало места на диске"],
  "divergence": ["nodes whose state differed at the last comparison", "հանգույցներ, որոնց վիճակը տարբերվել է վերջին համեմատության ժամանակ", "узлы, состояние которых разошлось при последнем сравнении"],
  "key_reset": ["operators whose passwords were reset with the deployment's key in the last 24 hours", "օպերատորներ, որոնց գաղտնաբառը վերջին 24 ժամում վերակայվել է տեղակայման բանալիով", "операторы, чьи пароли сброшены ключом развёртывания за последние 24 часа"],
  "negative_portfolio": ["portfolios with a negative value", "բացասական արժեքով պորտֆելներ", "портфели с отрицательной стоимостью"],
  "node_down": ["nodes that are not heard", "չպատասխանող հանգույցներ", "узлы, которые не отвечают"],
  "payment_failed": ["failed payments that are still owed", "ձախողված և դեռ չկատարված վճարումներ", "несостоявшиеся платежи, долг по которым остаётся"],
  "unreconciled": ["balances that clearing does not account for", "մնացորդներ, որոնք չեն համընկնում քլիրինգի հետ", "остатки, которые не сходятся с клирингом"],
  "wrong_passwords": ["recent wrong passwords at this node", "վերջին սխալ գաղտնաբառերն այս հանգույցում", "недавние неверные пароли на этом узле"],
};
