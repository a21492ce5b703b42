<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08">
  <BkToCstmrStmt>
    <GrpHdr>
      <MsgId>S20261222-AMD-ALPHA</MsgId>
      <CreDtTm>2026-12-22T15:00:00.000000+04:00</CreDtTm>
    </GrpHdr>
    <Stmt>
      <Id>S20261222-AMD-ALPHA</Id>
      <ElctrncSeqNb>2</ElctrncSeqNb>
      <CreDtTm>2026-12-22T15:00:00.000000+04:00</CreDtTm>
      <Acct>
        <Id><Othr><Id>900010000001</Id></Othr></Id>
        <Ccy>AMD</Ccy>
        <Ownr>
          <Nm>«Ալֆա օրինակ բանկ» ՓԲԸ</Nm>
          <Id><OrgId>
            <AnyBIC>ALFXAM20</AnyBIC>
            <Othr><Id>ALPHA</Id></Othr>
          </OrgId></Id>
        </Ownr>
        <Svcr><FinInstnId>
          <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
        </FinInstnId></Svcr>
      </Acct>
      <Bal>
        <Tp><CdOrPrtry><Cd>OPBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="AMD">0.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-12-22</Dt></Dt>
      </Bal>
      <Bal>
        <Tp><CdOrPrtry><Cd>CLBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="AMD">0.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-12-22</Dt></Dt>
      </Bal>
      <Ntry>
        <NtryRef>20261222-1</NtryRef>
        <Amt Ccy="AMD">90000000.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><DtTm>2026-12-22T10:00:00.000000+04:00</DtTm></BookgDt>
        <ValDt><Dt>2026-12-22</Dt></ValDt>
        <BkTxCd><Prtry><Cd>deposit</Cd></Prtry></BkTxCd>
      </Ntry>
      <Ntry>
        <NtryRef>20261222-2</NtryRef>
        <Amt Ccy="AMD">6192600.50</Amt>
        <CdtDbtInd>DBIT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><DtTm>2026-12-22T15:00:00.000000+04:00</DtTm></BookgDt>
        <ValDt><Dt>2026-12-22</Dt></ValDt>
        <BkTxCd><Prtry><Cd>net-obligation</Cd></Prtry></BkTxCd>
      </Ntry>
      <Ntry>
        <NtryRef>20261222-3</NtryRef>
        <Amt Ccy="AMD">83807399.50</Amt>
        <CdtDbtInd>DBIT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><DtTm>2026-12-22T15:00:00.000000+04:00</DtTm></BookgDt>
        <ValDt><Dt>2026-12-22</Dt></ValDt>
        <BkTxCd><Prtry><Cd>settlement</Cd></Prtry></BkTxCd>
        <NtryDtls><TxDtls><Refs><EndToEndId>P20261222-000009</EndToEndId></Refs></TxDtls></NtryDtls>
      </Ntry>
    </Stmt>
  </BkToCstmrStmt>
</Document>
