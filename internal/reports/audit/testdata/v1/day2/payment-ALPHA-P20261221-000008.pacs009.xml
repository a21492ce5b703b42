<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261221-000008</MsgId>
      <CreDtTm>2026-12-21T15:05:00.000000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf><SttlmMtd>CLRG</SttlmMtd></SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261221-000008</InstrId>
        <EndToEndId>P20261221-000008</EndToEndId>
        <TxId>P20261221-000008</TxId>
        <UETR>328cb2c9-be80-4a39-9c77-5860e107bdd5</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="AMD">13394710.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-22</IntrBkSttlmDt>
      <Dbtr><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></Dbtr>
      <Cdtr><FinInstnId>
        <BICFI>ALFXAM20</BICFI>
        <Nm>«Ալֆա օրինակ բանկ» ՓԲԸ</Nm>
        <Othr><Id>ALPHA</Id></Othr>
      </FinInstnId></Cdtr>
      <CdtrAcct><Id><Othr><Id>900010000001</Id></Othr></Id></CdtrAcct>
      <RmtInf><Ustrd>FX settlement, replaces P20261221-000002</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
