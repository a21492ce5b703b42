<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08">
  <BkToCstmrStmt>
    <GrpHdr>
      <MsgId>S20261222-AMD-A_MEMBER+28c6f0457933</MsgId>
      <CreDtTm>2026-12-22T15:00:00.000000+04:00</CreDtTm>
    </GrpHdr>
    <Stmt>
      <Id>S20261222-AMD-A_MEMBER+28c6f0457933</Id>
      <ElctrncSeqNb>2</ElctrncSeqNb>
      <CreDtTm>2026-12-22T15:00:00.000000+04:00</CreDtTm>
      <Acct>
        <Id><Othr><Id>A_MEMBER_WITH_A_VERY_LONG_ID.032</Id></Othr></Id>
        <Ccy>AMD</Ccy>
        <Ownr>
          <Nm>Նոր անդամ</Nm>
          <Id><OrgId>
            <Othr><Id>A_MEMBER_WITH_A_VERY_LONG_ID.032</Id></Othr>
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
        <Amt Ccy="AMD">1312600.50</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><DtTm>2026-12-22T15:00:00.000000+04:00</DtTm></BookgDt>
        <ValDt><Dt>2026-12-22</Dt></ValDt>
        <BkTxCd><Prtry><Cd>net-obligation</Cd></Prtry></BkTxCd>
      </Ntry>
      <Ntry>
        <NtryRef>20261222-2</NtryRef>
        <Amt Ccy="AMD">1312600.50</Amt>
        <CdtDbtInd>DBIT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><DtTm>2026-12-22T15:00:00.000000+04:00</DtTm></BookgDt>
        <ValDt><Dt>2026-12-22</Dt></ValDt>
        <BkTxCd><Prtry><Cd>settlement</Cd></Prtry></BkTxCd>
        <NtryDtls><TxDtls><Refs><EndToEndId>P20261222-000013</EndToEndId></Refs></TxDtls></NtryDtls>
      </Ntry>
    </Stmt>
  </BkToCstmrStmt>
</Document>
